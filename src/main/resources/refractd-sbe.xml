<?xml version="1.0" encoding="UTF-8"?>
<!-- refractd's native frames. Each message is followed by a little-endian CRC-32 (as in zlib) of
     its header and block, which SBE does not describe. NaN means absent. -->
<sbe:messageSchema xmlns:sbe="http://fixprotocol.io/2016/sbe"
    package="refractd" id="21062" version="1" byteOrder="littleEndian">
  <types>
    <composite name="messageHeader">
      <type name="blockLength" primitiveType="uint16"/>
      <type name="templateId" primitiveType="uint16"/>
      <type name="schemaId" primitiveType="uint16"/>
      <type name="version" primitiveType="uint16"/>
    </composite>
    <set name="State" encodingType="uint16">
      <choice name="range_corrected">0</choice>
      <choice name="angles_true">1</choice>
      <choice name="doubted">2</choice>
      <choice name="range_calibrated">3</choice>
      <choice name="angles_calibrated">4</choice>
    </set>
    <set name="Flags" encodingType="uint16">
      <choice name="outside_model">0</choice>
      <choice name="stale_weather">1</choice>
      <choice name="no_weather">2</choice>
      <choice name="late">3</choice>
      <choice name="uncorrected">4</choice>
      <choice name="already_corrected">5</choice>
      <choice name="ducted">6</choice>
      <choice name="partial_weather">7</choice>
      <choice name="doubtful_weather">8</choice>
      <choice name="no_ionosphere">9</choice>
      <choice name="last_range">10</choice>
      <choice name="far_target">11</choice>
      <choice name="doubted">12</choice>
      <choice name="blocked">13</choice>
      <choice name="partial_calibration">14</choice>
    </set>
    <enum name="Model" encodingType="uint16">
      <validValue name="none">0</validValue>
      <validValue name="single_layer">1</validValue>
      <validValue name="marini_murray">2</validValue>
      <validValue name="ray_trace">3</validValue>
      <validValue name="mendes_pavlis">4</validValue>
      <validValue name="berman_rockwell">5</validValue>
      <validValue name="berman_rockwell_abbreviated">6</validValue>
      <validValue name="atlas">7</validValue>
      <validValue name="gemini">8</validValue>
    </enum>
  </types>

  <sbe:message name="Measurement" id="1" blockLength="64">
    <field id="1" name="time_ns" type="int64" offset="0"
        description="POSIX time of the instrument's own tag; never altered"/>
    <field id="2" name="sample" type="uint32" offset="8"
        description="The sender's count for this sensor"/>
    <field id="3" name="target" type="uint32" offset="12"/>
    <field id="4" name="range_m" type="double" offset="16"
        description="One-way"/>
    <field id="5" name="azimuth_deg" type="double" offset="24"/>
    <field id="6" name="elevation_deg" type="double" offset="32"/>
    <field id="7" name="range_rate_mps" type="double" offset="40"/>
    <field id="8" name="elevation_rate_dps" type="double" offset="48"/>
    <field id="9" name="sensor" type="uint16" offset="56"/>
    <field id="10" name="state" type="State" offset="58"/>
  </sbe:message>

  <sbe:message name="Weather" id="2" blockLength="40">
    <field id="1" name="time_ns" type="int64" offset="0"/>
    <field id="2" name="pressure_hpa" type="double" offset="8"
        description="At the instrument, not reduced to sea level"/>
    <field id="3" name="temperature_c" type="double" offset="16"/>
    <field id="4" name="humidity_pct" type="double" offset="24"/>
    <field id="5" name="zenith_delay_m" type="double" offset="32"
        description="Total, for radio"/>
  </sbe:message>

  <sbe:message name="Corrected" id="3" blockLength="136">
    <field id="1" name="time_ns" type="int64" offset="0"
        description="POSIX time of the instrument's own tag; never altered"/>
    <field id="2" name="sample" type="uint32" offset="8"
        description="The sender's count for this sensor"/>
    <field id="3" name="target" type="uint32" offset="12"/>
    <field id="4" name="range_m" type="double" offset="16"
        description="One-way"/>
    <field id="5" name="azimuth_deg" type="double" offset="24"/>
    <field id="6" name="elevation_deg" type="double" offset="32"/>
    <field id="7" name="range_rate_mps" type="double" offset="40"/>
    <field id="8" name="elevation_rate_dps" type="double" offset="48"/>
    <field id="9" name="sensor" type="uint16" offset="56"/>
    <field id="10" name="state" type="State" offset="58"/>
    <field id="11" name="sequence" type="uint64" offset="64"
        description="From 1, rising by one for each frame of a run"/>
    <field id="12" name="true_range_m" type="double" offset="72"/>
    <field id="13" name="true_elevation_deg" type="double" offset="80"/>
    <field id="14" name="true_range_rate_mps" type="double" offset="88"/>
    <field id="15" name="range_sigma_m" type="float" offset="96"/>
    <field id="16" name="elevation_sigma_deg" type="float" offset="100"/>
    <field id="17" name="atmosphere" type="uint32" offset="104"
        description="Rises whenever the weather in use changes"/>
    <field id="18" name="latency_ns" type="uint32" offset="108"/>
    <field id="19" name="model" type="Model" offset="112"/>
    <field id="20" name="flags" type="Flags" offset="114"/>
    <field id="21" name="run" type="uint32" offset="116"
        description="Names this series of sequence numbers"/>
    <field id="22" name="true_azimuth_deg" type="double" offset="120" sinceVersion="1"/>
    <field id="23" name="azimuth_sigma_deg" type="float" offset="128" sinceVersion="1"/>
    <field id="24" name="range_rate_sigma_mps" type="float" offset="132" sinceVersion="1"/>
  </sbe:message>

  <sbe:message name="Heartbeat" id="4" blockLength="24">
    <field id="1" name="time_ns" type="int64" offset="0"/>
    <field id="2" name="next_sequence" type="uint64" offset="8"/>
    <field id="3" name="run" type="uint32" offset="16"/>
    <field id="4" name="left_out" type="uint32" offset="20"
           description="How many sequence numbers just before next_sequence were of sensors that this output omits"/>
  </sbe:message>

  <sbe:message name="Resume" id="5" blockLength="16">
    <field id="1" name="from_sequence" type="uint64" offset="0"/>
    <field id="2" name="run" type="uint32" offset="8"
        description="0 for the present one"/>
  </sbe:message>

  <sbe:message name="Position" id="6" blockLength="128"
      description="On WGS 84; it follows the Corrected frame of the same run and sequence">
    <field id="1" name="time_ns" type="int64" offset="0"/>
    <field id="2" name="sample" type="uint32" offset="8"/>
    <field id="3" name="target" type="uint32" offset="12"/>
    <field id="4" name="sequence" type="uint64" offset="16"/>
    <field id="5" name="run" type="uint32" offset="24"/>
    <field id="6" name="sensor" type="uint16" offset="28"/>
    <field id="7" name="flags" type="Flags" offset="30"/>
    <field id="8" name="x_m" type="double" offset="32"/>
    <field id="9" name="y_m" type="double" offset="40"/>
    <field id="10" name="z_m" type="double" offset="48"/>
    <field id="11" name="target_latitude_deg" type="double" offset="56"/>
    <field id="12" name="target_longitude_deg" type="double" offset="64"/>
    <field id="13" name="target_height_m" type="double" offset="72"/>
    <field id="14" name="cov_xx_m2" type="double" offset="80"/>
    <field id="15" name="cov_xy_m2" type="double" offset="88"/>
    <field id="16" name="cov_xz_m2" type="double" offset="96"/>
    <field id="17" name="cov_yy_m2" type="double" offset="104"/>
    <field id="18" name="cov_yz_m2" type="double" offset="112"/>
    <field id="19" name="cov_zz_m2" type="double" offset="120"/>
  </sbe:message>
</sbe:messageSchema>
