# Prometheus alert rules. After a change, run `promtool test rules alerts.test.yml`.
# critical: numbers are wrong or are being lost now. warning: see to it before the next pass.
groups:
  - name: refractd
    rules:
      - alert: RefractdDown
        expr: up{job="refractd"} == 0
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.station }}: refractd does not answer"
          action: >-
            Read `journalctl -u refractd`. If it runs, check the network and the `allow` list of
            [http].

      # The targets of a redundant pair have the same `pair` label. A side that has been taken out
      # of the list of targets counts as lost too.
      - alert: RefractdSideLost
        expr: sum by (pair) (up{job="refractd", pair!=""}) < 2
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.pair }}: the pair is down to {{ $value }} of its sides"
          action: Leave any side that runs alone, and bring the other back before the next pass.

      - alert: RefractdSideDeaf
        expr: >-
          rate(refractd_samples_total{pair!=""}[2m])
          < on (pair, sensor) group_left max by (pair, sensor) (rate(refractd_samples_total[2m])) / 2
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.station }}: this side of {{ $labels.pair }} does not get {{ $labels.sensor }}"
          action: Check its cable, its multicast route and the input's `allow` list.

      - alert: RefractdNetworkLost
        expr: >-
          sum without (input) (rate(refractd_duplicates_total[2m]))
          < sum without (input) (rate(refractd_originals_total[2m])) / 2
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.station }}: {{ $labels.group }} comes by one network only"
          action: "`refractd status` shows which input is silent. Check that network."

      - alert: RefractdRestarting
        expr: resets(process_uptime_seconds{job="refractd"}[15m]) > 1
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.station }}: refractd keeps restarting"
          action: >-
            Look in `journalctl -u refractd` for a watchdog timeout or a lack of memory.

      # A quantity that has never come is infinitely old, and may be one that the station lacks.
      - alert: RefractdWeatherStale
        expr: >-
          (refractd_weather_age_seconds{quantity!="zenith_delay"} < +Inf)
          > ignoring (quantity) group_left refractd_weather_max_age_seconds
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.station }}: the {{ $labels.quantity }} reading is stale"
          action: >-
            `refractd status` names the input at fault. Check that sensor's power and cable.

      - alert: RefractdWeatherMissing
        expr: min without (quantity) (refractd_weather_age_seconds) == +Inf
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.station }}: no weather has come since the start"
          action: >-
            Check the weather input's `url` and `format`; `refractd status` shows what it rejects.

      - alert: RefractdWeatherDoubtful
        expr: refractd_weather_doubtful == 1
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.station }}: the {{ $labels.quantity }} in use is suspect"
          action: >-
            `refractd status` shows each sensor's value, and why it is doubted. Mend or unplug the
            wrong one.

      - alert: RefractdWeatherFlagged
        expr: increase(refractd_flagged_total{flag=~".+-weather"}[5m]) > 0
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.station }}: frames are going out flagged {{ $labels.flag }}"
          action: >-
            Warn their users and restore the weather. The journal keeps them, to be corrected again.

      - alert: RefractdRaysObstructed
        expr: increase(refractd_flagged_total{flag=~"ducted|blocked"}[5m]) > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.station }}: frames are going out flagged {{ $labels.flag }}"
          action: "`refractd status` shows the ducts. If rays are blocked, check ground_height_m."

      - alert: RefractdFolderStale
        expr: refractd_folder_stale == 1
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.station }}: the {{ $labels.folder }} folder has nothing for this time"
          action: Check the job that fills it. The next best source is in use, with a wider sigma.

      # Silence between passes is normal. Set this a little above the station's longest gap.
      - alert: RefractdSensorSilent
        expr: rate(refractd_samples_total[5m]) == 0
        for: 6h
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.station }}: {{ $labels.sensor }} has been silent for hours"
          action: >-
            If it should have tracked, check the instrument, and its input in `refractd status`.

      - alert: RefractdInputDown
        expr: refractd_input_connections{input=~"(serial|tcp-connect)://.+"} == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.station }}: {{ $labels.input }} is not connected"
          action: >-
            Check the cable or the peer, and a serial port's DeviceAllow line. It is retried by
            itself.

      # A few are normal, as when a serial port is opened in the middle of a line.
      - alert: RefractdInputRejected
        expr: increase(refractd_rejected_total[5m]) > 10
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.station }}: {{ $labels.input }} sends what is rejected as {{ $labels.reason }}"
          action: >-
            The log gives the cause. Check the input's `format`, baud rate and sensor ids.

      # One late sample is no news, even from a sensor so slow that it makes 1 %.
      - alert: RefractdSamplesLate
        expr: >-
          (rate(refractd_late_total[5m]) / rate(refractd_samples_total[5m]) > 0.01
          and increase(refractd_late_total[5m]) >= 3)
          or increase(refractd_late_runs_total[5m]) > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.station }}: samples of {{ $labels.sensor }} are late"
          action: >-
            Find what else is using the processor, or raise `budget_us` if it is too tight.
            With `max_age_ms`, check the sensor's clock too.

      # Late samples are dropped by choice, and the rule above watches them.
      - alert: RefractdSamplesDropped
        expr: increase(refractd_dropped_total{reason!="late"}[5m]) > 0
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.station }}: samples are being dropped as {{ $labels.reason }}"
          action: >-
            For ring-full, free the processor or lower the rate. For error, report the log.

      - alert: RefractdSamplesMissed
        expr: increase(refractd_missed_total[5m]) > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.station }}: samples of {{ $labels.sensor }} are lost on the way in"
          action: >-
            If `nstat UdpRcvbufErrors` rises, raise net.core.rmem_max. Otherwise check the network.

      # The second half catches a stop that fell between two scrapes.
      - alert: RefractdJournalStopped
        expr: refractd_journal_up == 0 or increase(refractd_journal_missed_total[5m]) > 0
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.station }}: the journal is failing"
          action: >-
            `refractd status` gives the disk's error. Free space or set `max_bytes`. Corrections
            go on.

      - alert: RefractdJournalFilling
        expr: refractd_journal_filling == 1
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.station }}: the journal will soon be out of room"
          action: >-
            `refractd status` says when. Move old segments away, or set `max_bytes`.

      # Raise this if `sync_interval_s` is over half a minute.
      - alert: RefractdJournalNotSynced
        expr: refractd_journal_sync_age_seconds > 60
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.station }}: the journal is not reaching its disk"
          action: >-
            Look for disk errors in `dmesg`. A power cut now would lose the frames since the last
            sync.

      - alert: RefractdOutputDown
        expr: refractd_output_up == 0
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.station }}: {{ $labels.output }} is down"
          action: "`refractd status` gives the cause. Check the cable, and the computer at its far end."

      - alert: RefractdOutputDropping
        expr: increase(refractd_output_dropped_frames_total[2m]) > 0 and refractd_output_up == 1
        for: 3m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.station }}: {{ $labels.output }} is too slow, and drops frames"
          action: Raise its baud rate, or limit it to fewer `sensors`.

      - alert: RefractdSubscriberCut
        expr: increase(refractd_subscribers_cut_total[5m]) > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.station }}: a subscriber of {{ $labels.output }} fell behind and was cut off"
          action: >-
            The log names it. Make it read faster, raise `queue_bytes`, or give it a `resume`
            output.

      # One that stayed under five minutes was only a visitor.
      - alert: RefractdSubscriberLost
        expr: refractd_subscribers < max_over_time(min_over_time(refractd_subscribers[5m])[1h:1m])
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.station }}: {{ $labels.output }} has lost a subscriber"
          action: >-
            `refractd status` lists those that remain. Check the missing computer and its network.

      - alert: RefractdNatsDown
        expr: refractd_nats_up == 0
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.station }}: nothing is being forwarded to {{ $labels.output }}"
          action: >-
            `refractd status` gives the cause. Frames wait for as long as the journal keeps them.

      - alert: RefractdReloadRefused
        expr: increase(refractd_reloads_total{result="refused"}[15m]) > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.station }}: a changed station file was refused"
          action: >-
            Mend what `refractd check` reports, and reload. As it is, the daemon could not restart.
