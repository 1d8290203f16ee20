/* A loopback latency probe, and the bare relay that is its floor.
 *
 *   probe send RATE_HZ SECONDS TO_PORT FROM_PORT SENSORS WEATHER_HZ JITTER_US
 *       prints: sent, received, the seconds that sending took, and quantiles of the delay in us.
 *       Each sample is due up to JITTER_US after its beat; with -1 they come at random
 *   probe records RATE_HZ SECONDS TO_PORT FROM_PORT
 *       the same, with one sensor's records, as record.toml describes them, and no weather
 *   probe relay IN_PORT OUT_PORT
 *       answers each datagram, correcting nothing
 *
 * A sample's delay counts from when it was due, so a stall is charged to all that it holds up. */
#include "frames.h"
#include "records.h"

static const double QUANTILES[] = {0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.98, 0.99, 0.995, 0.999};
static uint8_t datagram[65536];

static int ascending(const void *left, const void *right) {
  double a = *(const double *)left, b = *(const double *)right;
  return a < b ? -1 : a > b;
}

static int relay(int in, int out) {
  struct frame *frame = (struct frame *)datagram;
  while (recv(in, datagram, sizeof datagram, 0) >= 0) {
    frame->block_length = CORRECTED_BLOCK;
    frame->template_id = CORRECTED;
    send(out, datagram, CORRECTED_BYTES, 0);
  }
  return 1;
}

static int probe(double rate_hz, double seconds, int out, int in, int sensors, int weather_hz,
                 double jitter_us, int as_records) {
  long total = rate_hz * seconds, sent = 0, received = 0;
  double *delays_us = calloc(total + 1, sizeof *delays_us), period_us = 1e6 / rate_hz;
  double *due_us = calloc(total + 1, sizeof *due_us);
  for (long i = 1; i < total; i++) {
    due_us[i] = jitter_us < 0 ? due_us[i - 1] - period_us * log(1 - drand48())
                              : i * period_us + jitter_us * drand48();
  }
  uint32_t target = (uint64_t)clock_us(); /* tells this run's frames from an earlier one's */
  struct frame next = measurement(0, target, sensors);
  uint8_t record[RECORD_BYTES];
  pack_record(&next, record);
  if (!as_records) send_weather(out, 1000);
  double start_us = clock_us(), last_us = start_us;
  while (received < total && (sent < total || clock_us() < last_us + 3e5)) {
    if (sent < total && clock_us() >= start_us + due_us[sent]) {
      send(out, as_records ? (void *)record : &next, as_records ? sizeof record : sizeof next, 0);
      long between = weather_hz ? rate_hz / weather_hz : 0;
      if (between && sent % between == between / 4) send_weather(out, 1000.1 + sent / rate_hz);
      /* Made ahead of its time, so that making it is no part of its delay. */
      next = measurement(++sent, target, sensors);
      if (as_records) pack_record(&next, record);
      last_us = clock_us();
    }
    long size = recv(in, datagram, sizeof datagram, MSG_DONTWAIT);
    for (long at = 0; as_records && at + RECORD_BYTES <= size; at += RECORD_BYTES) {
      const uint8_t *back = datagram + at;
      if (is_corrected(back) && word_at(back + RECORD_TARGET_AT) == target && received < total) {
        delays_us[received++] = clock_us() - start_us - due_us[word_at(back + RECORD_SAMPLE_AT)];
      }
    }
    for (long at = 0; !as_records && at + FRAMING_BYTES <= size;) {
      const struct frame *frame = (const struct frame *)(datagram + at);
      if (frame->template_id == CORRECTED && frame->target == target && received < total) {
        delays_us[received++] = clock_us() - start_us - due_us[frame->sample];
      }
      at += FRAMING_BYTES + frame->block_length;
    }
  }
  qsort(delays_us, received, sizeof *delays_us, ascending);
  printf("%ld %ld %.6f", sent, received, (last_us - start_us) / 1e6);
  for (size_t i = 0; i < sizeof QUANTILES / sizeof *QUANTILES; i++) {
    printf(" %.2f", delays_us[(long)(received * QUANTILES[i])]);
  }
  return puts("") < 0;
}

int main(int argc, char **argv) {
  if (argc == 4 && strcmp(argv[1], "relay") == 0) {
    return relay(open_port(SOCK_DGRAM, argv[2], 1), open_port(SOCK_DGRAM, argv[3], 0));
  }
  if (argc == 9 && strcmp(argv[1], "send") == 0) {
    return probe(atof(argv[2]), atof(argv[3]), open_port(SOCK_DGRAM, argv[4], 0),
                 open_port(SOCK_DGRAM, argv[5], 1), atoi(argv[6]), atoi(argv[7]), atof(argv[8]), 0);
  }
  if (argc == 6 && strcmp(argv[1], "records") == 0) {
    return probe(atof(argv[2]), atof(argv[3]), open_port(SOCK_DGRAM, argv[4], 0),
                 open_port(SOCK_DGRAM, argv[5], 1), 1, 0, 0, 1);
  }
  fputs("usage: see the top of probe.c\n", stderr);
  return 2;
}
