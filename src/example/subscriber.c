/* A navigation computer's side of a native TCP output, or of a redundant pair's, with no library.
 *
 *   cc -o subscriber subscriber.c
 *   ./subscriber HOST PORT [HOST PORT] [FRAMES]
 *
 * It prints each sample once, as soon as its first copy comes, and reports losses, silence and
 * disagreement. With one daemon it ends when the stream does; with two it keeps dialling.
 * docs/frames.md has the layout, and docs/redundancy.md the rules of the merge. */
#define _POSIX_C_SOURCE 200112L
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <math.h>
#include <netdb.h>
#include <poll.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

enum { HEADER = 8, CRC = 4, LONGEST_BLOCK = 256, SCHEMA = 21062 };
enum { CORRECTED = 3, HEARTBEAT = 4, RESUME = 5, POSITION = 6 };
enum { CORRECTED_BLOCK = 120, CORRECTED_BLOCK_V1 = 136, HEARTBEAT_BLOCK = 24, RESUME_BLOCK = 16 };
enum { POSITION_BLOCK = 128 };
enum { REMEMBERED = 4096, TRACKS = 64, GAPS = 1024 };
static const double SILENT_S = 2.5, PATIENCE_S = 3, REDIAL_S = 0.25;

typedef struct {
  int64_t time_ns;
  uint64_t sequence;
  uint32_t sample, target, run;
  unsigned sensor, flags;
  uint8_t measured[24]; /* range, azimuth and elevation, to be compared bit for bit */
  double true_range_m, true_elevation_deg, range_sigma_m, elevation_sigma_deg, arrived_s;
  double true_azimuth_deg, azimuth_sigma_deg, true_range_rate_mps, range_rate_sigma_mps;
} Frame;

typedef struct {
  double xyz_m[3], latitude_deg, longitude_deg, height_m; /* on WGS 84 */
  double covariance_m2[6];                                /* xx, xy, xz, yy, yz, zz */
} Position;

typedef struct {
  const char *host, *port;
  struct addrinfo *addresses, *address;
  int fd;
  bool connected, silent;
  uint8_t held[4096];
  size_t length;
  uint32_t run;
  uint64_t next_sequence; /* 0 until the daemon is heard */
  uint64_t lacked;        /* samples that the other side has given since this one's last */
  double heard_s, lacking_since_s, dialled_s;
  Frame delivered; /* the last that it was first to give, whose position may follow */
} Side;

static Side sides[2];
static int side_count;
static long long frames_left = -1;
static double now_s;

/* ---- Bytes ---- */

static uint64_t unsigned_at(const uint8_t *at, int bytes) {
  uint64_t value = 0;
  while (bytes-- > 0) value = value << 8 | at[bytes];
  return value;
}

static void put_unsigned(uint8_t *at, int bytes, uint64_t value) {
  for (; bytes-- > 0; value >>= 8) *at++ = (uint8_t)value;
}

static double double_at(const uint8_t *at) {
  uint64_t bits = unsigned_at(at, 8);
  double value;
  memcpy(&value, &bits, sizeof value);
  return value;
}

static double float_at(const uint8_t *at) {
  uint32_t bits = (uint32_t)unsigned_at(at, 4);
  float value;
  memcpy(&value, &bits, sizeof value);
  return value;
}

static uint32_t crc_of(const uint8_t *bytes, size_t size) {
  uint32_t crc = 0xFFFFFFFF;
  for (size_t i = 0; i < size; i++) {
    crc ^= bytes[i];
    for (int bit = 0; bit < 8; bit++) crc = crc >> 1 ^ (-(crc & 1) & 0xEDB88320);
  }
  return ~crc;
}

static Frame frame_of(const uint8_t *block, size_t length) {
  bool v1 = length >= CORRECTED_BLOCK_V1; /* an older daemon's block ends sooner */
  Frame frame = {.time_ns = (int64_t)unsigned_at(block, 8),
                 .sample = (uint32_t)unsigned_at(block + 8, 4),
                 .target = (uint32_t)unsigned_at(block + 12, 4),
                 .sensor = (unsigned)unsigned_at(block + 56, 2),
                 .sequence = unsigned_at(block + 64, 8),
                 .true_range_m = double_at(block + 72),
                 .true_elevation_deg = double_at(block + 80),
                 .range_sigma_m = float_at(block + 96),
                 .elevation_sigma_deg = float_at(block + 100),
                 .true_range_rate_mps = double_at(block + 88),
                 .true_azimuth_deg = v1 ? double_at(block + 120) : NAN,
                 .azimuth_sigma_deg = v1 ? float_at(block + 128) : NAN,
                 .range_rate_sigma_mps = v1 ? float_at(block + 132) : NAN,
                 .arrived_s = now_s - unsigned_at(block + 108, 4) / 1e9,
                 .flags = (unsigned)unsigned_at(block + 114, 2),
                 .run = (uint32_t)unsigned_at(block + 116, 4)};
  memcpy(frame.measured, block + 16, sizeof frame.measured);
  return frame;
}

static Position position_of(const uint8_t *block) {
  Position position = {.latitude_deg = double_at(block + 56),
                       .longitude_deg = double_at(block + 64),
                       .height_m = double_at(block + 72)};
  for (int i = 0; i < 3; i++) position.xyz_m[i] = double_at(block + 32 + 8 * i);
  for (int i = 0; i < 6; i++) position.covariance_m2[i] = double_at(block + 80 + 8 * i);
  return position;
}

static double apart(double one, double other) { return one > other ? one - other : other - one; }

/* This is where a navigation computer would use the sample. */
static void deliver(int side, const Frame *frame) {
  sides[side].delivered = *frame;
  /* Always look at the flags: any bit that is set qualifies these numbers. */
  printf("sequence=%" PRIu64 " sensor=%u true_range_m=%.6f true_elevation_deg=%.9f flags=%u\n",
         frame->sequence, frame->sensor, frame->true_range_m, frame->true_elevation_deg,
         frame->flags);
  frames_left -= frames_left > 0;
}

/* And its position, which comes straight after it on an output with `position = true`. */
static void deliver_position(const Frame *frame, const Position *position) {
  const double *at = position->xyz_m, *cov = position->covariance_m2;
  printf("  position sensor=%u x_m=%.6f y_m=%.6f z_m=%.6f target_height_m=%.6f variance_m2=%.6f\n",
         frame->sensor, at[0], at[1], at[2], position->height_m, cov[0] + cov[3] + cov[5]);
}

/* ---- The samples that were delivered last, numbered from 1 ---- */

typedef struct {
  Frame first;
  int side;
  bool paired, fills_gap;
} Entry;

static Entry entries[REMEMBERED];
static uint64_t next_entry = 1;

static Entry *entry_at(uint64_t number) { return &entries[number % REMEMBERED]; }
static uint64_t oldest_entry(void) { return next_entry > REMEMBERED ? next_entry - REMEMBERED : 1; }
static bool lacks(int side, const Entry *entry) { return !entry->paired && entry->side != side; }

/* ---- Gaps: each sample in one that only the other side gave fills one place ---- */

typedef struct {
  int side;
  uint64_t unfilled, after, before, next_entry_at_start;
  double opened_s;
} Gap;

static Gap gaps[GAPS];
static int gap_count;
static uint64_t last_paired, forgotten[2];

static bool fill(Gap *gap, uint64_t number) {
  Entry *entry = entry_at(number);
  if (!gap->unfilled || number <= gap->after || number >= gap->before) return false;
  if (!lacks(gap->side, entry) || entry->fills_gap) return false;
  gap->unfilled--;
  return entry->fills_gap = true;
}

static void settle_oldest_gap(void) {
  for (Gap *each = gaps; each < gaps + gap_count; each++) {
    if (each != gaps && each->before == UINT64_MAX) continue;
    uint64_t number = each->after < oldest_entry() ? oldest_entry() : each->after;
    for (; each->unfilled && number < each->before && number < next_entry; number++) fill(each, number);
  }
  Gap gap = gaps[0];
  memmove(gaps, gaps + 1, --gap_count * sizeof gap);
  if (gap.unfilled) fprintf(stderr, "missed %" PRIu64 "\n", gap.unfilled);
  /* What both sides lost is in a gap of each, and must be counted once. */
  for (Gap *other = gaps; other < gaps + gap_count; other++) {
    if (other->side == gap.side || other->after >= gap.before || gap.after >= other->before) continue;
    uint64_t shared = gap.unfilled < other->unfilled ? gap.unfilled : other->unfilled;
    gap.unfilled -= shared;
    other->unfilled -= shared;
  }
}

static void open_gap(int side, uint64_t count) {
  uint64_t filled = count < forgotten[side] ? count : forgotten[side];
  forgotten[side] -= filled;
  if (gap_count == GAPS) settle_oldest_gap();
  gaps[gap_count++] = (Gap){side, count - filled, last_paired, UINT64_MAX, next_entry, now_s};
}

/* A sample that both sides have given ends the gaps that either had before it. */
static void end_gaps(int side, uint64_t number) {
  last_paired = number;
  for (Gap *gap = gaps; gap < gaps + gap_count; gap++) {
    if (gap->before != UINT64_MAX) continue;
    if (gap->side == side) gap->before = number;
    else if (number >= gap->next_entry_at_start) gap->before = next_entry;
  }
}

/* ---- What tells one sensor's samples of one target apart ---- */

typedef struct {
  uint32_t sensor, target;
  uint64_t used, rewound_at;
  bool tags_move, count_moved, values_moved;
  int since_tag_stood;
  int shared_tags; /* rises when copies have one tag, and falls when each daemon stamps its own */
  struct {
    bool any, behind;
    Frame last;
    int64_t first_ns, last_ns; /* the span that was forgotten before this side gave it */
    uint32_t first_sample, last_sample;
  } of[2];
} Track;

static Track tracks[TRACKS];

static Track *track_of(const Frame *frame, bool make) {
  Track *idlest = tracks;
  for (Track *track = tracks; track < tracks + TRACKS; track++) {
    if (track->used && track->sensor == frame->sensor && track->target == frame->target) return track;
    if (track->used < idlest->used) idlest = track;
  }
  if (!make) return NULL;
  *idlest = (Track){.sensor = frame->sensor, .target = frame->target, .rewound_at = next_entry,
                    .count_moved = true, .values_moved = true, .since_tag_stood = 5};
  return idlest;
}

static bool same_values(const Frame *one, const Frame *other) {
  return memcmp(one->measured, other->measured, sizeof one->measured) == 0;
}

static void follow(Track *track, int side, const Frame *frame) {
  const Frame *last = &track->of[side].last;
  if (track->of[side].any) {
    bool tag_moved = frame->time_ns != last->time_ns;
    track->tags_move |= tag_moved;
    track->since_tag_stood = tag_moved ? track->since_tag_stood + (track->since_tag_stood < 5) : 0;
    track->count_moved = frame->sample != last->sample;
    track->values_moved = !same_values(frame, last);
    if (track->tags_move ? frame->time_ns < last->time_ns - 1e9 : frame->sample + 64. < last->sample) {
      track->rewound_at = next_entry;
      track->of[0].behind = track->of[1].behind = false;
    }
  }
  track->of[side].any = true;
  track->of[side].last = *frame;
  track->used = next_entry;
}

enum { DIFFERENT, ALL_BUT_TAG, ALL_BUT_COUNT, KEY_ONLY, IDENTICAL };

static int likeness(const Frame *first, const Frame *frame, const Track *track) {
  bool count = first->sample == frame->sample, values = same_values(first, frame);
  bool unique_tags = frame->time_ns != 0 && track->since_tag_stood == 5;
  if (first->time_ns != frame->time_ns) { /* each daemon may have stamped an untagged sample */
    bool possible = track->shared_tags < 2 && (track->count_moved || track->values_moved);
    double most_ns = track->shared_tags <= -4 ? 5e9 : 1e8;
    bool near = apart((double)first->time_ns, (double)frame->time_ns) < most_ns;
    return count && values && possible && near ? ALL_BUT_TAG : DIFFERENT;
  }
  if (!count) return values && unique_tags ? ALL_BUT_COUNT : DIFFERENT; /* as with UTDF */
  if (!values) return unique_tags || (track->tags_move && track->count_moved) ? KEY_ONLY : DIFFERENT;
  bool anonymous = !track->tags_move && !track->count_moved;
  return anonymous && apart(first->arrived_s, frame->arrived_s) > 1 ? DIFFERENT : IDENTICAL;
}

/* The entry that this is a copy of, or 0. One side's frames never hide each other. */
static uint64_t original_of(int side, const Frame *frame, const Track *track) {
  uint64_t best = 0;
  int best_likeness = DIFFERENT;
  double best_distance = 0;
  for (uint64_t number = next_entry - 1; number >= oldest_entry(); number--) {
    const Frame *first = &entry_at(number)->first;
    if (!lacks(side, entry_at(number))) continue;
    if (first->sensor != frame->sensor || first->target != frame->target) continue;
    int like = likeness(first, frame, track);
    double distance = like == ALL_BUT_TAG ? apart((double)first->time_ns, (double)frame->time_ns)
                                          : apart(first->arrived_s, frame->arrived_s);
    if (like > best_likeness || (best && like == best_likeness && distance < best_distance))
      best = number, best_likeness = like, best_distance = distance;
  }
  return best;
}

/* ---- The merge ---- */

static void forget(uint64_t number) {
  const Frame *frame = &entry_at(number)->first;
  int side = 1 - entry_at(number)->side;
  if (entry_at(number)->paired) return;
  bool spent = false;
  for (Gap *gap = gaps; gap < gaps + gap_count && !spent; gap++) spent = fill(gap, number);
  forgotten[side] += !spent && number > last_paired;
  Track *track = track_of(frame, false);
  if (!track || number < track->rewound_at) return;
  bool fresh = !track->of[side].behind;
  if (fresh || frame->time_ns < track->of[side].first_ns) track->of[side].first_ns = frame->time_ns;
  if (fresh || frame->time_ns > track->of[side].last_ns) track->of[side].last_ns = frame->time_ns;
  if (fresh || frame->sample < track->of[side].first_sample) track->of[side].first_sample = frame->sample;
  if (fresh || frame->sample > track->of[side].last_sample) track->of[side].last_sample = frame->sample;
  track->of[side].behind = true;
}

/* Whether this is part of a backlog that the other side delivered before our memory begins. */
static bool is_forgotten(const Track *track, int side, const Frame *frame) {
  int64_t slack_ns = track->shared_tags < 0 ? 100000000 : 0;
  if (!track->of[side].behind || frame->time_ns < track->of[side].first_ns - slack_ns ||
      frame->time_ns > track->of[side].last_ns + slack_ns)
    return false;
  return track->tags_move || (track->count_moved && frame->sample >= track->of[side].first_sample &&
                              frame->sample <= track->of[side].last_sample);
}

static bool differ(double one, double other, double sigma, double other_sigma, double rounding) {
  double allowed = (sigma > rounding ? sigma : rounding) + (other_sigma > rounding ? other_sigma : rounding);
  return !isnan(one) != !isnan(other) || apart(one, other) > allowed;
}

static void compare(const Frame *a, const Frame *b) {
  if (differ(a->true_range_m, b->true_range_m, a->range_sigma_m, b->range_sigma_m, 1e-4) ||
      differ(a->true_elevation_deg, b->true_elevation_deg, a->elevation_sigma_deg,
             b->elevation_sigma_deg, 1e-7))
    fprintf(stderr, "the sides disagree on sample %" PRIu32 " of sensor %u\n", b->sample, b->sensor);
}

static void merge(int side, const Frame *frame) {
  Track *track = track_of(frame, true);
  follow(track, side, frame);
  sides[side].lacked = 0;
  uint64_t number = original_of(side, frame, track);
  if (number) {
    Entry *entry = entry_at(number);
    int evidence = track->shared_tags + (entry->first.time_ns == frame->time_ns ? 1 : -1);
    if (abs(evidence) <= 8) track->shared_tags = evidence;
    track->of[side].behind = false;
    entry->paired = true;
    forgotten[side] = 0;
    end_gaps(side, number);
    compare(&entry->first, frame);
  } else if (!is_forgotten(track, side, frame)) {
    if (next_entry > REMEMBERED) forget(oldest_entry());
    *entry_at(next_entry++) = (Entry){.first = *frame, .side = side};
    forgotten[side] = 0;
    if (++sides[1 - side].lacked == 3) sides[1 - side].lacking_since_s = now_s;
    deliver(side, frame);
  }
}

/* ---- One side's stream ---- */

/* Moves on to a place in a side's stream. A new run starts from 1. */
static void reach(int index, uint32_t run, uint64_t sequence) {
  Side *side = &sides[index];
  if (side->next_sequence && run != side->run) {
    fprintf(stderr, "%s:%s has started a new run\n", side->host, side->port);
    side->next_sequence = 1;
  }
  if (side->next_sequence && sequence > side->next_sequence) {
    if (side_count == 1) fprintf(stderr, "gap before %" PRIu64 "\n", sequence);
    else open_gap(index, sequence - side->next_sequence);
  }
  side->run = run;
  side->next_sequence = sequence;
}

/* Skips templates that were added later. A later release may also lengthen a block. */
static void take_frame(int index, unsigned template, const uint8_t *block, size_t length) {
  if (now_s - sides[index].heard_s > SILENT_S) sides[index].lacked = 0; /* it was away, not deaf */
  sides[index].heard_s = now_s;
  if (template == HEARTBEAT && length >= HEARTBEAT_BLOCK) {
    /* The last `left_out` numbers were other sensors', so they are no loss. */
    uint64_t next = unsigned_at(block + 8, 8), left_out = unsigned_at(block + 20, 4);
    reach(index, (uint32_t)unsigned_at(block + 16, 4), next - left_out);
    sides[index].next_sequence = next;
  } else if (template == CORRECTED && length >= CORRECTED_BLOCK && frames_left != 0) {
    Frame frame = frame_of(block, length);
    reach(index, frame.run, frame.sequence);
    sides[index].next_sequence++;
    if (side_count == 1) deliver(index, &frame);
    else merge(index, &frame);
  } else if (template == POSITION && length >= POSITION_BLOCK) {
    const Frame *frame = &sides[index].delivered;
    Position position = position_of(block);
    if (unsigned_at(block + 16, 8) == frame->sequence && unsigned_at(block + 24, 4) == frame->run)
      deliver_position(frame, &position);
  }
}

/* Takes the whole frames that a side holds. Returns false after damage. */
static bool take_bytes(int index) {
  Side *side = &sides[index];
  size_t at = 0;
  while (side->length - at >= HEADER) {
    const uint8_t *frame = side->held + at;
    size_t block = unsigned_at(frame, 2);
    if (block > LONGEST_BLOCK || unsigned_at(frame + 4, 2) != SCHEMA) return false;
    if (side->length - at < HEADER + block + CRC) break;
    if (crc_of(frame, HEADER + block) != unsigned_at(frame + HEADER + block, CRC)) return false;
    take_frame(index, (unsigned)unsigned_at(frame + 2, 2), frame + HEADER, block);
    at += HEADER + block + CRC;
  }
  memmove(side->held, side->held + at, side->length -= at);
  return true;
}

static void report_silence_and_losses(void) {
  for (Side *side = sides; side < sides + side_count; side++) {
    bool silent = now_s - side->heard_s > SILENT_S ||
                  (side->lacked >= 3 && now_s - side->lacking_since_s > SILENT_S);
    if (silent != side->silent)
      fprintf(stderr, "%s:%s is %s\n", side->host, side->port, silent ? "silent" : "back");
    side->silent = silent;
  }
  while (gap_count > 0 && now_s - gaps[0].opened_s > PATIENCE_S) settle_oldest_gap();
}

/* ---- Sockets, which never block, so that a dead side cannot hold up the other ---- */

static void hang_up(Side *side) {
  if (side->fd >= 0) close(side->fd);
  if (side_count == 1 && side->connected)
    fputs("the stream has ended, or is not native frames\n", stderr), exit(1);
  if (side_count == 1 && !side->address->ai_next) fputs("cannot connect\n", stderr), exit(2);
  side->fd = -1, side->connected = false, side->length = 0;
}

static void dial(Side *side) {
  side->address = side->address && side->address->ai_next ? side->address->ai_next : side->addresses;
  side->dialled_s = now_s;
  side->fd = socket(side->address->ai_family, SOCK_STREAM, 0);
  if (side->fd < 0 || fcntl(side->fd, F_SETFL, O_NONBLOCK) != 0 ||
      (connect(side->fd, side->address->ai_addr, side->address->ai_addrlen) != 0 && errno != EINPROGRESS))
    hang_up(side);
}

/* An output with `resume = true` goes on from here, and any other ignores this. */
static bool ask_to_resume(const Side *side) {
  uint8_t frame[HEADER + RESUME_BLOCK + CRC] = {RESUME_BLOCK, 0, RESUME, 0, SCHEMA & 255, SCHEMA >> 8};
  put_unsigned(frame + HEADER, 8, side->next_sequence ? side->next_sequence : UINT64_MAX);
  put_unsigned(frame + HEADER + 8, 4, side->run);
  put_unsigned(frame + HEADER + RESUME_BLOCK, CRC, crc_of(frame, HEADER + RESUME_BLOCK));
  return write(side->fd, frame, sizeof frame) == (ssize_t)sizeof frame;
}

static void serve(int index, bool ready) {
  Side *side = &sides[index];
  if (ready && !side->connected) {
    if (!(side->connected = ask_to_resume(side))) hang_up(side);
  } else if (ready) {
    ssize_t count = read(side->fd, side->held + side->length, sizeof side->held - side->length);
    if (count > 0) side->length += (size_t)count;
    if (count > 0 ? !take_bytes(index) : count == 0 || errno != EAGAIN) hang_up(side);
  } else if (side->fd < 0 && now_s - side->dialled_s > REDIAL_S) {
    dial(side);
  } else if (side->fd >= 0 && side_count == 2 && now_s - side->heard_s > 10 && now_s - side->dialled_s > 10) {
    hang_up(side); /* a machine that has lost power never closes its connections */
  }
}

static double clock_s(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + time.tv_nsec / 1e9;
}

int main(int argc, char **argv) {
  if (argc < 3 || argc > 6) return fputs("usage: subscriber HOST PORT [HOST PORT] [FRAMES]\n", stderr), 2;
  side_count = (argc - 1) / 2;
  if (argc % 2 == 0) frames_left = atoll(argv[argc - 1]);
  signal(SIGPIPE, SIG_IGN);
  now_s = clock_s();
  for (int i = 0; i < side_count; i++) {
    struct addrinfo hints = {.ai_socktype = SOCK_STREAM};
    sides[i] = (Side){.host = argv[1 + 2 * i], .port = argv[2 + 2 * i], .heard_s = now_s};
    if (getaddrinfo(sides[i].host, sides[i].port, &hints, &sides[i].addresses) != 0)
      return fputs("cannot connect\n", stderr), 2;
    dial(&sides[i]);
  }
  while (frames_left != 0) {
    struct pollfd polls[2];
    for (int i = 0; i < side_count; i++)
      polls[i] = (struct pollfd){.fd = sides[i].fd, .events = sides[i].connected ? POLLIN : POLLOUT};
    poll(polls, (nfds_t)side_count, 100);
    now_s = clock_s();
    for (int i = 0; i < side_count && frames_left != 0; i++) serve(i, polls[i].revents != 0);
    if (fflush(stdout) != 0) return 1;
    report_silence_and_losses();
  }
  while (gap_count > 0) settle_oldest_gap();
  return 0;
}
