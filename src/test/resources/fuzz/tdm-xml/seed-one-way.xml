<?xml version="1.0"?>
<tdm id="CCSDS_TDM_VERS" version="2.0"><header><COMMENT>made up</COMMENT></header><body>
<segment><metadata>
<TIME_SYSTEM>TAI</TIME_SYSTEM>
<PARTICIPANT_1>STA</PARTICIPANT_1>
<PARTICIPANT_2>SAT</PARTICIPANT_2>
<MODE>SEQUENTIAL</MODE>
<PATH>2,1</PATH>
<RANGE_UNITS>s</RANGE_UNITS>
<ANGLE_TYPE>XEYN</ANGLE_TYPE>
</metadata><data>
<observation><EPOCH>2024-060T12:00:00</EPOCH><ANGLE_1>30</ANGLE_1></observation>
<observation><EPOCH>2024-060T12:00:00</EPOCH><ANGLE_2>40</ANGLE_2></observation>
<observation><EPOCH>2024-060T12:00:00</EPOCH><RANGE>0.004</RANGE></observation>
</data></segment>
</body></tdm>
