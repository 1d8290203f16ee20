/* Loopback TCP loads.
 *
 *   stream blast COUNT TO_PORT FROM_PORT   sends flat out; prints the samples answered a second
 *   stream copy                            prints two ports; answers with as many bytes as a daemon
 *   stream sink COUNT PORT                 is that many subscribers, until one is cut off */
#include "frames.h"

#include <netinet/tcp.h>
#include <poll.h>
#include <unistd.h>

/* The answers to a window fit in an output's queue_bytes. */
enum { BLOCK_FRAMES = 8599, WINDOW_FRAMES = 16384 };
static uint8_t bytes[1 << 18];

static int without_delay(int fd) {
  int on = 1;
  setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
  return fd;
}

static int blast(long total, const char *to, const char *from) {
  static struct frame block[BLOCK_FRAMES];
  int in = open_port(SOCK_STREAM, from, 0), out = without_delay(open_port(SOCK_STREAM, to, 0));
  for (int i = 0; i < BLOCK_FRAMES; i++) block[i] = measurement(i, 1, 1);
  usleep(200000); /* until the subscriber has been taken */
  send_weather(out, 1000);
  long sent_bytes = 0, received = 0, held = 0;
  double start_us = clock_us();
  while (received < total) {
    long allowed = received + WINDOW_FRAMES < total ? received + WINDOW_FRAMES : total;
    long room = allowed * sizeof *block - sent_bytes, at = sent_bytes % sizeof block;
    struct pollfd both[] = {{in, POLLIN, 0}, {out, room > 0 ? POLLOUT : 0, 0}};
    if (poll(both, 2, 30000) <= 0) return 1;
    long left = sizeof block - at;
    long size = both[1].revents ? send(out, (char *)block + at, room < left ? room : left, MSG_DONTWAIT) : 0;
    sent_bytes += size > 0 ? size : 0;
    if (both[0].revents) {
      size = recv(in, bytes + held, sizeof bytes - held, 0);
      if (size <= 0) return 1;
      held += size;
      const struct frame *frame = (const struct frame *)bytes;
      for (at = 0; at + FRAMING_BYTES <= held && at + FRAMING_BYTES + frame->block_length <= held;) {
        received += frame->template_id == CORRECTED;
        at += FRAMING_BYTES + frame->block_length;
        frame = (const struct frame *)(bytes + at);
      }
      memmove(bytes, bytes + at, held -= at);
    }
  }
  return printf("%.0f\n", 1e6 * total / (clock_us() - start_us)) < 0;
}

static int listener(void) {
  struct sockaddr_in address;
  socklen_t size = sizeof address;
  int fd = open_port(SOCK_STREAM, "0", 1);
  listen(fd, 1);
  getsockname(fd, (struct sockaddr *)&address, &size);
  printf("%d ", ntohs(address.sin_port));
  return fd;
}

static int copy(void) {
  static uint8_t answers[1024][CORRECTED_BYTES];
  int inputs = listener(), outputs = listener();
  puts("");
  fflush(stdout);
  for (int i = 0; i < 1024; i++) memcpy(answers[i], (uint16_t[]){CORRECTED_BLOCK, CORRECTED}, 4);
  int out = without_delay(accept(outputs, NULL, NULL)), in = accept(inputs, NULL, NULL);
  for (long held = 0, size; (size = recv(in, bytes, 65536, 0)) > 0; held %= sizeof(struct frame)) {
    held += size;
    send(out, answers, held / sizeof(struct frame) * CORRECTED_BYTES, 0);
  }
  return 0;
}

/* It reads in rounds, so that waking it is no part of the daemon's cost. */
static int sink(int count, const char *port) {
  int *sockets = calloc(count, sizeof *sockets);
  for (int i = 0; i < count; i++) sockets[i] = open_port(SOCK_STREAM, port, 0);
  for (;; usleep(20000)) {
    for (int i = 0; i < count; i++) {
      if (recv(sockets[i], bytes, sizeof bytes, MSG_DONTWAIT) == 0) return 1;
    }
  }
}

int main(int argc, char **argv) {
  if (argc == 5 && strcmp(argv[1], "blast") == 0) return blast(atol(argv[2]), argv[3], argv[4]);
  if (argc == 2 && strcmp(argv[1], "copy") == 0) return copy();
  if (argc == 4 && strcmp(argv[1], "sink") == 0) return sink(atoi(argv[2]), argv[3]);
  fputs("usage: see the top of stream.c\n", stderr);
  return 2;
}
