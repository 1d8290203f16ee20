package io.refractd.daemon.engine;

import io.refractd.atmosphere.Knowledge;

/**
 * What the station knew at one moment, with the bytes that its recorder made of it beforehand.
 *
 * @param number names this state of the air in frames
 */
@SuppressWarnings("ArrayRecordComponent") // it is compared by identity
public record RecordedKnowledge(Knowledge known, long number, byte[] entry) {}
