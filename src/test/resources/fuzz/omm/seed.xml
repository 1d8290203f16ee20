<?xml version="1.0" encoding="UTF-8"?>
<ndm><omm id="CCSDS_OMM_VERS" version="2.0"><header><ORIGINATOR/></header>
<body><segment><metadata><CENTER_NAME>EARTH</CENTER_NAME><TIME_SYSTEM>TAI</TIME_SYSTEM></metadata>
<data><meanElements><EPOCH>2026-07-19T12:00:37</EPOCH><MEAN_MOTION units="rev/day">15.5</MEAN_MOTION>
<ECCENTRICITY>.00027</ECCENTRICITY></meanElements>
<tleParameters><NORAD_CAT_ID>100123</NORAD_CAT_ID></tleParameters></data></segment></body></omm></ndm>
