/* A navigation computer's side of a native TCP output, with no library.
 *
 *   cc -o subscriber subscriber.c
 *   ./subscriber HOST PORT [FRAMES]
 *
 * Prints each corrected frame, and reports gaps. docs/frames.md has the layout. */
#define _POSIX_C_SOURCE 200112L
#include <inttypes.h>
#include <netdb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum { HEADER = 8, CRC = 4, LONGEST_BLOCK = 256, SCHEMA = 21062 };
enum { CORRECTED = 3, CORRECTED_BLOCK = 120 };

static uint64_t unsigned_at(const uint8_t *at, int bytes) {
  uint64_t value = 0;
  while (bytes-- > 0) value = value << 8 | at[bytes];
  return value;
}

static double double_at(const uint8_t *at) {
  uint64_t bits = unsigned_at(at, 8);
  double value;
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

static FILE *dial(const char *host, const char *port) {
  struct addrinfo hints = {.ai_socktype = SOCK_STREAM}, *found;
  FILE *stream = NULL;
  if (getaddrinfo(host, port, &hints, &found) != 0) return NULL;
  for (struct addrinfo *each = found; each && !stream; each = each->ai_next) {
    int fd = socket(each->ai_family, each->ai_socktype, 0);
    if (connect(fd, each->ai_addr, each->ai_addrlen) == 0) stream = fdopen(fd, "rb");
    else close(fd);
  }
  freeaddrinfo(found);
  return stream;
}

/* Gives the block's length, or -1 at the end of the stream or after damage. */
static int read_frame(FILE *stream, uint8_t *frame) {
  if (fread(frame, HEADER, 1, stream) != 1) return -1;
  size_t block = unsigned_at(frame, 2);
  if (block > LONGEST_BLOCK || unsigned_at(frame + 4, 2) != SCHEMA) return -1;
  if (fread(frame + HEADER, block + CRC, 1, stream) != 1) return -1;
  return crc_of(frame, HEADER + block) == unsigned_at(frame + HEADER + block, CRC) ? (int)block : -1;
}

int main(int argc, char **argv) {
  if (argc < 3) return fputs("usage: subscriber HOST PORT [FRAMES]\n", stderr), 2;
  FILE *stream = dial(argv[1], argv[2]);
  if (!stream) return fputs("cannot connect\n", stderr), 2;

  uint8_t frame[HEADER + LONGEST_BLOCK + CRC];
  const uint8_t *block = frame + HEADER;
  uint64_t expected = 0;
  for (long long left = argc > 3 ? atoll(argv[3]) : -1; left != 0;) {
    int length = read_frame(stream, frame);
    if (length < 0) return fputs("the stream has ended, or is not native frames\n", stderr), 1;
    /* Skip heartbeats and templates added later. A later release may also lengthen the block. */
    if (unsigned_at(frame + 2, 2) != CORRECTED || length < CORRECTED_BLOCK) continue;

    uint64_t sequence = unsigned_at(block + 64, 8);
    if (expected != 0 && sequence != expected) fprintf(stderr, "gap before %" PRIu64 "\n", sequence);
    expected = sequence + 1;
    /* Always look at the flags: any bit that is set qualifies these numbers. With last-range
     * (bit 10) or far-target (bit 11) only the angles are corrected, and the true range is NaN. */
    printf("sequence=%" PRIu64 " sensor=%u true_range_m=%.6f true_elevation_deg=%.9f flags=%u\n",
           sequence, (unsigned)unsigned_at(block + 56, 2), double_at(block + 72),
           double_at(block + 80), (unsigned)unsigned_at(block + 114, 2));
    fflush(stdout);
    left--;
  }
  return 0;
}
