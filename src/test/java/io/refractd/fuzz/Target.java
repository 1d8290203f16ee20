package io.refractd.fuzz;

import io.refractd.format.file.FileKind;
import io.refractd.support.text.MessageWording;
import java.io.ByteArrayInputStream;
import java.io.IOException;

/**
 * Each parser that is fuzzed. Its seeds and past findings are in the resource folder of its name.
 */
enum Target {
  IGRA(AirFiles::sounding),
  WYOMING(AirFiles::sounding),
  SOUNDING_CSV(AirFiles::sounding),
  RECEIVER_LOG(AirFiles::sounding),
  BUFR_LISTING(AirFiles::bufrListing),
  IONEX(AirFiles::ionosphere),
  RINEX_NAVIGATION(AirFiles::ionosphere),
  TWO_LINE_ELEMENTS(DecayFiles::twoLineElements),
  OMM(DecayFiles::meanElements),
  DECAY_TABLE(DecayFiles::table),
  OPEN_METEO(AirFiles::openMeteo),
  GRIB_LISTING(AirFiles::gribListing),
  CLIMATE(AirFiles::climate),
  CRD(only(FileKind.CRD, TrackingFiles::crd)),
  TDM_KVN(only(FileKind.TDM, TrackingFiles::tdm)),
  TDM_XML(only(FileKind.TDM, TrackingFiles::tdm)),
  UTDF(only(FileKind.UTDF, TrackingFiles::utdf)),
  CSV_FILE(TrackingFiles::csv),
  SIDE_TABLE(TrackingFiles::sideTable),
  CPF(TrackingFiles::prediction),
  SINEX(only(FileKind.SINEX, TrackingFiles::positions)),
  SINEX_TRO(only(FileKind.SINEX_TRO, TrackingFiles::weather)),
  RINEX_WEATHER(only(FileKind.RINEX, TrackingFiles::weather)),
  NATIVE(LiveInputs::nativeFrames),
  CSV_LIVE(LiveInputs::csv),
  NMEA(LiveInputs::nmea),
  VAISALA(LiveInputs::vaisala),
  RECORD(Records::records),
  LAYOUT(Records::layout),
  JOURNAL(Journals::segment),
  STATION_FILE(StationFiles::station);

  /**
   * Gives some bytes to a parser, and throws an {@link AssertionError} if the result is unsound.
   */
  interface Body {
    void run(byte[] bytes, Scratch scratch) throws Exception;
  }

  private final Body body;

  Target(Body body) {
    this.body = body;
  }

  /** Whatever is of no other kind is taken for CSV, where the fuzzer would spend its time. */
  private static Body only(FileKind kind, Body body) {
    return (bytes, scratch) -> {
      if (FileKind.of(new ByteArrayInputStream(bytes)) != kind) {
        throw new IOException("it is another target's kind of file");
      }
      body.run(bytes, scratch);
    };
  }

  static Target named(String name) {
    return MessageWording.constant(Target.class, name).orElseThrow();
  }

  /** Returns null for a result, or else a clear refusal. Anything else is thrown. */
  Exception check(byte[] bytes, Scratch scratch) {
    try {
      body.run(bytes, scratch);
      return null;
    } catch (Exception e) {
      Refusals.require(e);
      return e;
    }
  }
}
