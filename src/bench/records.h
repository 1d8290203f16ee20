/* The bit-packed record that record.toml describes. Include frames.h first. */
enum { RECORD_BYTES = 26, RECORD_SAMPLE_AT = 16, RECORD_TARGET_AT = 20, RECORD_CHECK_AT = 24 };

static void put_bits(uint8_t *record, int at_bit, int bits, uint32_t word) {
  for (int i = 0; i < bits; i++) {
    record[(at_bit + i) / 8] |= (word >> (bits - 1 - i) & 1) << (7 - (at_bit + i) % 8);
  }
}

static uint32_t word_at(const uint8_t *bytes) {
  uint32_t word;
  memcpy(&word, bytes, sizeof word);
  return ntohl(word);
}

static void pack_record(const struct frame *frame, uint8_t *record) {
  uint32_t azimuth = frame->azimuth_deg / 360 * (1 << 19);
  memset(record, 0, RECORD_BYTES);
  put_bits(record, 0, 24, 0xFAF320);
  put_bits(record, 24, 27, frame->time_ns / 1000000 % 86400000);
  put_bits(record, 51, 25, frame->range_m / 0.4572);
  put_bits(record, 76, 19, azimuth ^ azimuth >> 1);
  put_bits(record, 95, 19, frame->elevation_deg / 360 * (1 << 19));
  put_bits(record, 114, 1, 1);
  put_bits(record, 8 * RECORD_SAMPLE_AT, 32, frame->sample);
  put_bits(record, 8 * RECORD_TARGET_AT, 32, frame->target);
  uint16_t crc = 0xFFFF;
  for (int i = 3; i < RECORD_CHECK_AT; i++) {
    crc ^= record[i] << 8;
    for (int bit = 0; bit < 8; bit++) crc = crc << 1 ^ (crc & 0x8000 ? 0x1021 : 0);
  }
  put_bits(record, 8 * RECORD_CHECK_AT, 16, crc);
}

/* Whether its range_corrected and angles_corrected bits are both set. */
static int is_corrected(const uint8_t *record) { return (record[14] & 0x18) == 0x18; }
