package io.refractd.model;

import io.refractd.air.Conditions;
import io.refractd.air.LinkSekera;
import io.refractd.air.Profile;
import io.refractd.trace.NearTable;
import io.refractd.trace.RayTable;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Rays traced through the best air that the station can know, for radars and for lasers of any
 * colour. A target beyond the air costs one {@link RayTable} look-up, and one inside it or below
 * 0.5° a {@link NearTable} look-up. A ray that no table serves is traced.
 *
 * <p>Corrections are measured minus true, in metres and degrees. Valid at any elevation and range,
 * and from 300 to 1700 nm. From surface weather and the longitude it is about 0.38 m (RMS) from an
 * outside tracer for a radar at 5°, and 6.7 mm for a laser at 10°. The air is taken to lie in
 * spherical shells, and {@link AzimuthTerm} adds what that leaves out.
 */
public final class RayTrace implements Model {

  private enum Kind {
    SURFACE,
    CRPL,
    FIXED
  }

  private final Kind kind;
  private final SiteFit fit;
  private final Function<Conditions, Profile> simple;

  private RayTrace(Kind kind, SiteFit fit, Function<Conditions, Profile> simple) {

    this.kind = kind;
    this.fit = fit;
    this.simple = simple;
  }

  /**
   * Traces through a climate's air above the surface weather, adjusted to the conditions' sounding
   * and zenith delay if they have them. A radar with only a refractivity gets CRPL air.
   */
  public static RayTrace surface(SiteFit fit) {
    return new RayTrace(Kind.SURFACE, fit, Profile::crpl);
  }

  /** Traces through the CRPL exponential atmosphere for the surface refractivity. */
  public static RayTrace crpl() {
    return new RayTrace(Kind.CRPL, SiteFit.builtIn(), Profile::crpl);
  }

  /** Traces through one of Link and Sekera's atmospheres, whatever the weather, with no sigmas. */
  public static RayTrace through(LinkSekera air) {
    return new RayTrace(
        Kind.FIXED, SiteFit.builtIn(), c -> air.profile(c.site().heightM(), c.wavelengthNm()));
  }

  /** Traces through a given profile, whatever the weather, with no sigmas. */
  public static RayTrace through(Profile profile) {
    return new RayTrace(Kind.FIXED, SiteFit.builtIn(), conditions -> profile);
  }

  @Override
  public ModelName name() {
    return ModelName.RAY_TRACE;
  }

  @Override
  public boolean needsWeather() {
    return kind != Kind.FIXED;
  }

  @Override
  public boolean acceptsRefractivity() {
    return true;
  }

  @Override
  public boolean needsSite() {
    return kind == Kind.SURFACE;
  }

  @Override
  public boolean usesSoundings() {
    return kind == Kind.SURFACE;
  }

  @Override
  public PreparedModel prepare(Conditions conditions) {
    return traced(conditions, true, () -> {});
  }

  @Override
  public PreparedModel prepareLazily(Conditions conditions) {
    return traced(conditions, true, null);
  }

  @Override
  public PreparedModel prepareAfter(PreparedModel earlier, Conditions conditions, Runnable pause) {
    PreparedRayTrace next = traced(conditions, true, pause);
    if (earlier instanceof PreparedRayTrace before
        && before.near() != null
        && next.near() != null) {
      next.near().buildAsUsed(before.near(), pause);
    }
    return next;
  }

  @Override
  public PreparedModel prepareForFew(Conditions conditions) {
    return traced(conditions, false, null);
  }

  /** The air that this model traces through in these conditions. */
  public Profile profile(Conditions conditions) {
    return isSimple(conditions)
        ? simple.apply(conditions).over(conditions.site())
        : profile(new AirEstimate(fit, conditions), conditions);
  }

  /** Each source's share in that air; none if it is a fixed or a CRPL atmosphere. */
  public List<SourceShare> shares(Conditions conditions) {
    return isSimple(conditions) ? List.of() : new AirEstimate(fit, conditions).shares();
  }

  /** Takes the pause to make while building tables, or null to build nothing in advance. */
  private PreparedRayTrace traced(
      Conditions conditions, boolean withTables, @Nullable Runnable pause) {
    double wavelengthNm = conditions.wavelengthNm();
    AirEstimate estimate = isSimple(conditions) ? null : new AirEstimate(fit, conditions);
    Profile profile =
        estimate == null
            ? simple.apply(conditions).over(conditions.site())
            : profile(estimate, conditions);
    boolean delayUnmet = estimate != null && estimate.isDelayUnmet();
    boolean outside = delayUnmet || wavelengthNm < 300 || wavelengthNm > 1700;

    NearSigmas sigmas = NearSigmas.UNKNOWN;
    AzimuthTerm azimuthTerm = AzimuthTerm.NONE;
    if (estimate != null) {
      ClimateSigmas errors = new ClimateSigmas(fit, conditions, estimate);
      sigmas = NearSigmas.of(errors.inLevelAir(), conditions, errors::nearN);
      azimuthTerm =
          AzimuthTerm.of(
              conditions, profile, errors.withUsualGradients(), errors.withGivenGradients());
    } else if (kind != Kind.FIXED) {
      ErrorCurve.Case measured =
          conditions.isLaser() ? ErrorCurve.Case.CRPL_LASER : ErrorCurve.Case.CRPL_RADAR;
      Sigmas far = Sigmas.of(measured, conditions.weather(), 0);
      sigmas = NearSigmas.of(far, conditions, fit.nearN(measured)::get);
    }
    RayTable table = withTables ? new RayTable(profile) : null;
    NearTable near = table == null ? null : new NearTable(profile, table);
    FarCorrections far =
        table == null ? null : new FarCorrections(table, sigmas.far, outside, pause);
    DuctedRays ducted = DuctedRays.in(profile, conditions.site().heightM());
    return new PreparedRayTrace(profile, far, near, sigmas, outside, azimuthTerm, ducted);
  }

  private boolean isSimple(Conditions conditions) {
    return kind != Kind.SURFACE
        || (!conditions.isLaser() && !Double.isNaN(conditions.weather().refractivityN()));
  }

  private static Profile profile(AirEstimate estimate, Conditions conditions) {
    return estimate.column().profile(conditions.site(), conditions.wavelengthNm());
  }
}
