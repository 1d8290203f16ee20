/* A loopback latency probe, and the bare relay that no daemon can beat.
 *
 *   probe send RATE_HZ SECONDS TO_PORT FROM_PORT   prints: sent received p50_us p99_us p99.9_us
 *   probe relay IN_PORT OUT_PORT                   answers each datagram, correcting nothing
 *
 * A sample's delay counts from when it was due, so a stall is charged to all that it holds up.
 * For little-endian hosts. */
#include <arpa/inet.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { MEASUREMENT = 1, CORRECTED = 3, SCHEMA = 21062, FRAMING_BYTES = 12, CORRECTED_BLOCK = 120 };

struct __attribute__((packed)) frame {
  uint16_t block_length, template_id, schema_id, version;
  int64_t time_ns;
  uint32_t sample, target;
  double range_m, azimuth_deg, elevation_deg, range_rate_mps, elevation_rate_dps;
  uint16_t sensor, state;
  uint32_t padding, crc;
};

static uint8_t datagram[65536];

static double clock_us(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1e6 + now.tv_nsec / 1e3;
}

static int open_port(const char *port, int listening) {
  struct sockaddr_in address = {0};
  address.sin_family = AF_INET;
  address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  address.sin_port = htons(atoi(port));
  int fd = socket(AF_INET, SOCK_DGRAM, 0);
  int buffer_bytes = 8 << 20;
  setsockopt(fd, SOL_SOCKET, SO_RCVBUF, &buffer_bytes, sizeof buffer_bytes);
  int failed = listening ? bind(fd, (struct sockaddr *)&address, sizeof address)
                         : connect(fd, (struct sockaddr *)&address, sizeof address);
  if (failed) {
    perror(port);
    exit(2);
  }
  return fd;
}

static uint32_t crc_of(const void *data, size_t size) {
  uint32_t crc = 0xFFFFFFFF;
  for (size_t bit = 0; bit < 8 * size; bit++) {
    uint32_t in = ((const uint8_t *)data)[bit / 8] >> bit % 8;
    crc = crc >> 1 ^ (-((crc ^ in) & 1) & 0xEDB88320);
  }
  return ~crc;
}

/* Made ahead of its time, so that making it is no part of its delay. */
static struct frame measurement(long number, uint32_t target) {
  struct frame frame = {64, MEASUREMENT, SCHEMA, 0, time(NULL) * 1000000000LL, number, target,
                        8e5 + 37 * (number % 30011), 90, 3 + number % 8599 / 100.0, NAN, NAN,
                        1, 0, 0, 0};
  frame.crc = crc_of(&frame, sizeof frame - sizeof frame.crc);
  return frame;
}

static int ascending(const void *left, const void *right) {
  double a = *(const double *)left, b = *(const double *)right;
  return a < b ? -1 : a > b;
}

static int relay(int in, int out) {
  struct frame *frame = (struct frame *)datagram;
  while (recv(in, datagram, sizeof datagram, 0) >= 0) {
    frame->block_length = CORRECTED_BLOCK;
    frame->template_id = CORRECTED;
    send(out, datagram, CORRECTED_BLOCK + FRAMING_BYTES, 0);
  }
  return 1;
}

static int probe(double rate_hz, double seconds, int out, int in) {
  long total = rate_hz * seconds, sent = 0, received = 0;
  double *delays_us = calloc(total + 1, sizeof *delays_us), period_us = 1e6 / rate_hz;
  uint32_t target = (uint64_t)clock_us(); /* tells this run's frames from an earlier one's */
  struct frame next = measurement(0, target);
  double start_us = clock_us(), give_up_us = start_us + 1e6 * seconds + 5e5;
  while (received < total && clock_us() < give_up_us) {
    if (sent < total && clock_us() >= start_us + sent * period_us) {
      send(out, &next, sizeof next, 0);
      next = measurement(++sent, target);
    }
    long size = recv(in, datagram, sizeof datagram, MSG_DONTWAIT);
    for (long at = 0; at + FRAMING_BYTES <= size;) {
      const struct frame *frame = (const struct frame *)(datagram + at);
      if (frame->template_id == CORRECTED && frame->target == target && received < total) {
        delays_us[received++] = clock_us() - start_us - frame->sample * period_us;
      }
      at += FRAMING_BYTES + frame->block_length;
    }
  }
  qsort(delays_us, received, sizeof *delays_us, ascending);
  printf("%ld %ld %.1f %.1f %.1f\n", sent, received, delays_us[received / 2],
         delays_us[(long)(received * 0.99)], delays_us[(long)(received * 0.999)]);
  return 0;
}

int main(int argc, char **argv) {
  if (argc == 4 && strcmp(argv[1], "relay") == 0) {
    return relay(open_port(argv[2], 1), open_port(argv[3], 0));
  }
  if (argc == 6 && strcmp(argv[1], "send") == 0) {
    return probe(atof(argv[2]), atof(argv[3]), open_port(argv[4], 0), open_port(argv[5], 1));
  }
  fputs("usage: probe send RATE_HZ SECONDS TO_PORT FROM_PORT | probe relay IN_PORT OUT_PORT\n", stderr);
  return 2;
}
