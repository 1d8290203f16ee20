package io.refractd.daemon.engine;

import io.refractd.atmosphere.Knowledge;
import java.util.List;

/**
 * What the station knew at one moment, with the bytes that its recorder made of it beforehand.
 *
 * @param number names this state of the air in frames
 * @param columnNames for each contribution, the name by which the entry refers to its column
 */
@SuppressWarnings("ArrayRecordComponent") // it is compared by identity
public record RecordedKnowledge(
    Knowledge known, long number, byte[] entry, List<String> columnNames) {}
