/* What the probes share: native frames, a clock and loopback sockets. For little-endian hosts. */
#include <arpa/inet.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { MEASUREMENT = 1, WEATHER = 2, CORRECTED = 3, SCHEMA = 21062 };
enum { FRAMING_BYTES = 12, CORRECTED_BLOCK = 136, CORRECTED_BYTES = 148 };

struct __attribute__((packed)) frame {
  uint16_t block_length, template_id, schema_id, version;
  int64_t time_ns;
  uint32_t sample, target;
  double range_m, azimuth_deg, elevation_deg, range_rate_mps, elevation_rate_dps;
  uint16_t sensor, state;
  uint32_t padding, crc;
};

struct __attribute__((packed)) weather {
  uint16_t block_length, template_id, schema_id, version;
  int64_t time_ns;
  double pressure_hpa, temperature_c, humidity_pct, zenith_delay_m;
  uint32_t crc;
};

static double clock_us(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1e6 + now.tv_nsec / 1e3;
}

static int open_port(int type, const char *port, int binding) {
  struct sockaddr_in address = {0};
  address.sin_family = AF_INET;
  address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  address.sin_port = htons(atoi(port));
  int fd = socket(AF_INET, type, 0);
  int buffer_bytes = 8 << 20;
  if (type == SOCK_DGRAM) setsockopt(fd, SOL_SOCKET, SO_RCVBUF, &buffer_bytes, sizeof buffer_bytes);
  int failed = binding ? bind(fd, (struct sockaddr *)&address, sizeof address)
                       : connect(fd, (struct sockaddr *)&address, sizeof address);
  if (failed) {
    perror(port);
    exit(2);
  }
  return fd;
}

static uint32_t crc_of(const void *data, size_t size) {
  static uint32_t of_byte[256];
  for (uint32_t byte = of_byte[255] ? 256 : 0; byte < 256; byte++) {
    uint32_t rest = byte;
    for (int bit = 0; bit < 8; bit++) rest = rest >> 1 ^ (-(rest & 1) & 0xEDB88320);
    of_byte[byte] = rest;
  }
  uint32_t crc = 0xFFFFFFFF;
  for (size_t i = 0; i < size; i++) crc = crc >> 8 ^ of_byte[(uint8_t)crc ^ ((const uint8_t *)data)[i]];
  return ~crc;
}

/* Of a target in space. */
static struct frame measurement(long number, uint32_t target, int sensors) {
  struct frame frame = {64, MEASUREMENT, SCHEMA, 0, time(NULL) * 1000000000LL, number, target,
                        9e5 + 37 * (number % 30011), 90, 3 + number % 8599 / 100.0, NAN, NAN,
                        1 + number % sensors, 0, 0, 0};
  frame.crc = crc_of(&frame, sizeof frame - sizeof frame.crc);
  return frame;
}

static void send_weather(int fd, double pressure_hpa) {
  struct weather frame = {40, WEATHER, SCHEMA, 0, time(NULL) * 1000000000LL, pressure_hpa, 15, 60, NAN, 0};
  frame.crc = crc_of(&frame, sizeof frame - sizeof frame.crc);
  send(fd, &frame, sizeof frame, 0);
}
