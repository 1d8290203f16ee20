# Each alert keeps quiet through something harmless, then fires. A value is a minute.
rule_files: [alerts.yml]

tests:
  - interval: 1m
    input_series:
      - series: up{station="north", job="refractd"}
        values: 1 1 0 1 1 0x5
    alert_rule_test:
      - {alertname: RefractdDown, eval_time: 2m}
      - alertname: RefractdDown
        eval_time: 6m
        exp_alerts:
          - exp_labels: {station: north, job: refractd, severity: critical}
            exp_annotations:
              summary: "north: refractd does not answer"
              action: >-
                Read `journalctl -u refractd`. If it runs, check the network and the `allow` list of
                [http].

  - interval: 1m
    input_series:
      - series: process_uptime_seconds{station="north", job="refractd"}
        values: 900 10 70 130 10 70
    alert_rule_test:
      - {alertname: RefractdRestarting, eval_time: 3m}
      - alertname: RefractdRestarting
        eval_time: 5m
        exp_alerts:
          - exp_labels: {station: north, job: refractd, severity: critical}
            exp_annotations:
              summary: "north: refractd keeps restarting"
              action: >-
                Look in `journalctl -u refractd` for a watchdog timeout or a lack of memory.

  - interval: 1m
    input_series:
      - series: refractd_weather_age_seconds{station="north", quantity="pressure"}
        values: 0+60x10
      - series: refractd_weather_age_seconds{station="north", quantity="humidity"}
        values: 5x10
      - series: refractd_weather_age_seconds{station="north", quantity="refractivity"}
        values: Inf Inf Inf Inf Inf Inf Inf Inf
      - series: refractd_weather_max_age_seconds{station="north"}
        values: 300x10
    alert_rule_test:
      - {alertname: RefractdWeatherStale, eval_time: 5m}
      - alertname: RefractdWeatherStale
        eval_time: 6m
        exp_alerts:
          - exp_labels: {station: north, severity: critical, quantity: pressure}
            exp_annotations:
              summary: "north: the pressure reading is stale"
              action: >-
                `refractd status` names the input at fault. Check that sensor's power and cable.

  - interval: 1m
    input_series:
      - series: refractd_weather_age_seconds{station="north", quantity="pressure"}
        values: Inf Inf Inf Inf Inf Inf Inf
      - series: refractd_weather_age_seconds{station="north", quantity="humidity"}
        values: Inf Inf Inf Inf Inf Inf Inf
      - series: refractd_weather_age_seconds{station="south", quantity="pressure"}
        values: 5x6
      - series: refractd_weather_age_seconds{station="south", quantity="zenith_delay"}
        values: Inf Inf Inf Inf Inf Inf Inf
    alert_rule_test:
      - {alertname: RefractdWeatherMissing, eval_time: 4m}
      - alertname: RefractdWeatherMissing
        eval_time: 6m
        exp_alerts:
          - exp_labels: {station: north, severity: warning}
            exp_annotations:
              summary: "north: no weather has come since the start"
              action: >-
                Check the weather input's `url` and `format`; `refractd status` shows what it
                rejects.

  - interval: 1m
    input_series:
      - series: refractd_weather_doubtful{station="north", quantity="pressure"}
        values: 0 1 1 1
      - series: refractd_weather_doubtful{station="north", quantity="humidity"}
        values: 0 1 0 0
    alert_rule_test:
      - {alertname: RefractdWeatherDoubtful, eval_time: 1m}
      - alertname: RefractdWeatherDoubtful
        eval_time: 3m
        exp_alerts:
          - exp_labels: {station: north, severity: critical, quantity: pressure}
            exp_annotations:
              summary: "north: the pressure in use is suspect"
              action: >-
                `refractd status` shows each sensor's value, and why it is doubted. Mend or unplug
                the wrong one.

  - interval: 1m
    input_series:
      - series: refractd_flagged_total{station="north", flag="no-weather"}
        values: 7 7 7 90
      - series: refractd_flagged_total{station="north", flag="late"}
        values: 0+5x3
      - series: refractd_flagged_total{station="north", flag="blocked"}
        values: 0 0 0 4
    alert_rule_test:
      - {alertname: RefractdRaysObstructed, eval_time: 2m}
      - alertname: RefractdRaysObstructed
        eval_time: 3m
        exp_alerts:
          - exp_labels: {station: north, severity: warning, flag: blocked}
            exp_annotations:
              summary: "north: frames are going out flagged blocked"
              action: "`refractd status` shows the ducts. If rays are blocked, check ground_height_m."
      - {alertname: RefractdWeatherFlagged, eval_time: 2m}
      - alertname: RefractdWeatherFlagged
        eval_time: 3m
        exp_alerts:
          - exp_labels: {station: north, severity: critical, flag: no-weather}
            exp_annotations:
              summary: "north: frames are going out flagged no-weather"
              action: >-
                Warn their users and restore the weather. The journal keeps them, to be corrected
                again.

  - interval: 1m
    input_series:
      - series: refractd_samples_total{station="north", sensor="ruby"}
        values: 0+600x10 6000x400
      - series: refractd_samples_total{station="north", sensor="c-band"}
        values: 0x200 600x210
    alert_rule_test:
      - {alertname: RefractdSensorSilent, eval_time: 6h}
      - alertname: RefractdSensorSilent
        eval_time: 6h30m
        exp_alerts:
          - exp_labels: {station: north, severity: warning, sensor: ruby}
            exp_annotations:
              summary: "north: ruby has been silent for hours"
              action: >-
                If it should have tracked, check the instrument, and its input in `refractd status`.

  - interval: 1m
    input_series:
      - series: refractd_input_connections{station="north", input="serial:///dev/ttyS0"}
        values: 1 1 0x3
      - series: refractd_input_connections{station="north", input="tcp://127.0.0.1:7401"}
        values: 0x5
    alert_rule_test:
      - {alertname: RefractdInputDown, eval_time: 2m}
      - alertname: RefractdInputDown
        eval_time: 4m
        exp_alerts:
          - exp_labels: {station: north, severity: critical, input: "serial:///dev/ttyS0"}
            exp_annotations:
              summary: "north: serial:///dev/ttyS0 is not connected"
              action: >-
                Check the cable or the peer, and a serial port's DeviceAllow line. It is retried by
                itself.

  - interval: 1m
    input_series:
      - series: refractd_rejected_total{station="north", input="udp://127.0.0.1:7400", reason="damaged"}
        values: 0 0 2 2 2 50
    alert_rule_test:
      - {alertname: RefractdInputRejected, eval_time: 4m}
      - alertname: RefractdInputRejected
        eval_time: 5m
        exp_alerts:
          - exp_labels: {station: north, severity: warning, input: "udp://127.0.0.1:7400", reason: damaged}
            exp_annotations:
              summary: "north: udp://127.0.0.1:7400 sends what is rejected as damaged"
              action: >-
                The log gives the cause. Check the input's `format`, baud rate and sensor ids.

  - interval: 1m
    input_series:
      - series: refractd_late_total{station="north", sensor="ruby"}
        values: 0+5x5 200
      - series: refractd_samples_total{station="north", sensor="ruby"}
        values: 0+1000x6
    alert_rule_test:
      - {alertname: RefractdSamplesLate, eval_time: 5m}
      - alertname: RefractdSamplesLate
        eval_time: 6m
        exp_alerts:
          - exp_labels: {station: north, severity: warning, sensor: ruby}
            exp_annotations:
              summary: "north: samples of ruby are late"
              action: >-
                Find what else is using the processor, or raise `budget_us` if it is too tight.
                With `max_age_ms`, check the sensor's clock too.

  - interval: 1m
    input_series:
      - series: refractd_late_total{station="north", sensor="slow"}
        values: 0 0 0 1 1 1 1
      - series: refractd_samples_total{station="north", sensor="slow"}
        values: 0+6x6
      - series: refractd_dropped_total{station="north", reason="late"}
        values: 0 0 0 1 1 1 1
      - series: refractd_late_total{station="north", sensor="fast"}
        values: 0+0x5 30
      - series: refractd_late_runs_total{station="north", sensor="fast"}
        values: 0+0x5 1
      - series: refractd_samples_total{station="north", sensor="fast"}
        values: 0+6000x6
    alert_rule_test:
      - {alertname: RefractdSamplesLate, eval_time: 5m}
      - {alertname: RefractdSamplesDropped, eval_time: 5m}
      - alertname: RefractdSamplesLate
        eval_time: 6m
        exp_alerts:
          - exp_labels: {station: north, severity: warning, sensor: fast}
            exp_annotations:
              summary: "north: samples of fast are late"
              action: >-
                Find what else is using the processor, or raise `budget_us` if it is too tight.
                With `max_age_ms`, check the sensor's clock too.

  - interval: 1m
    input_series:
      - series: refractd_dropped_total{station="north", reason="ring-full"}
        values: 4 4 0 0 1
    alert_rule_test:
      - {alertname: RefractdSamplesDropped, eval_time: 3m}
      - alertname: RefractdSamplesDropped
        eval_time: 4m
        exp_alerts:
          - exp_labels: {station: north, severity: critical, reason: ring-full}
            exp_annotations:
              summary: "north: samples are being dropped as ring-full"
              action: >-
                For ring-full, free the processor or lower the rate. For error, report the
                log.

  - interval: 1m
    input_series:
      - series: refractd_missed_total{station="north", sensor="ruby"}
        values: 3 3 3 9
    alert_rule_test:
      - {alertname: RefractdSamplesMissed, eval_time: 2m}
      - alertname: RefractdSamplesMissed
        eval_time: 3m
        exp_alerts:
          - exp_labels: {station: north, severity: warning, sensor: ruby}
            exp_annotations:
              summary: "north: samples of ruby are lost on the way in"
              action: >-
                If `nstat UdpRcvbufErrors` rises, raise net.core.rmem_max. Otherwise check the
                network.

  - interval: 1m
    input_series:
      - series: refractd_journal_up{station="north"}
        values: 1 1 0 1x12
      - series: refractd_journal_missed_total{station="north"}
        values: 0x9 40x5
    alert_rule_test:
      - {alertname: RefractdJournalStopped, eval_time: 8m}
      - alertname: RefractdJournalStopped
        eval_time: 2m
        exp_alerts: &journal
          - exp_labels: {station: north, severity: critical}
            exp_annotations:
              summary: "north: the journal is failing"
              action: >-
                `refractd status` gives the disk's error. Free space or set `max_bytes`.
                Corrections go on.
      - alertname: RefractdJournalStopped
        eval_time: 11m
        exp_alerts: *journal

  - interval: 1m
    input_series:
      - series: refractd_journal_filling{station="north"}
        values: 0 0 1
    alert_rule_test:
      - {alertname: RefractdJournalFilling, eval_time: 1m}
      - alertname: RefractdJournalFilling
        eval_time: 2m
        exp_alerts:
          - exp_labels: {station: north, severity: warning}
            exp_annotations:
              summary: "north: the journal will soon be out of room"
              action: >-
                `refractd status` says when. Move old segments away, or set `max_bytes`.

  - interval: 1m
    input_series:
      - series: refractd_journal_sync_age_seconds{station="north"}
        values: 1 1 50 110
    alert_rule_test:
      - {alertname: RefractdJournalNotSynced, eval_time: 2m}
      - alertname: RefractdJournalNotSynced
        eval_time: 3m
        exp_alerts:
          - exp_labels: {station: north, severity: warning}
            exp_annotations:
              summary: "north: the journal is not reaching its disk"
              action: >-
                Look for disk errors in `dmesg`. A power cut now would lose the frames since the
                last sync.

  - interval: 1m
    input_series:
      - series: refractd_subscribers_cut_total{station="north", output="tcp://127.0.0.1:7501"}
        values: 1 1 1 2
    alert_rule_test:
      - {alertname: RefractdSubscriberCut, eval_time: 2m}
      - alertname: RefractdSubscriberCut
        eval_time: 3m
        exp_alerts:
          - exp_labels: {station: north, severity: warning, output: "tcp://127.0.0.1:7501"}
            exp_annotations:
              summary: "north: a subscriber of tcp://127.0.0.1:7501 fell behind and was cut off"
              action: >-
                The log names it. Make it read faster, raise `queue_bytes`, or give it a `resume`
                output.

  - interval: 1m
    input_series:
      - series: refractd_subscribers{station="north", output="tcp://127.0.0.1:7501"}
        values: 2x9 3 3 2x8 1x5
    alert_rule_test:
      - {alertname: RefractdSubscriberLost, eval_time: 18m}
      - alertname: RefractdSubscriberLost
        eval_time: 24m
        exp_alerts:
          - exp_labels: {station: north, severity: warning, output: "tcp://127.0.0.1:7501"}
            exp_annotations:
              summary: "north: tcp://127.0.0.1:7501 has lost a subscriber"
              action: >-
                `refractd status` lists those that remain. Check the missing computer and its
                network.

  - interval: 1m
    input_series:
      - series: refractd_nats_up{station="north", output="nats://127.0.0.1:4222"}
        values: 1 0 0 1 0x4
    alert_rule_test:
      - {alertname: RefractdNatsDown, eval_time: 2m}
      - alertname: RefractdNatsDown
        eval_time: 7m
        exp_alerts:
          - exp_labels: {station: north, severity: warning, output: "nats://127.0.0.1:4222"}
            exp_annotations:
              summary: "north: nothing is being forwarded to nats://127.0.0.1:4222"
              action: >-
                `refractd status` gives the cause. Frames wait for as long as the journal keeps
                them.

  - interval: 1m
    input_series:
      - series: refractd_reloads_total{station="north", result="refused"}
        values: 0 0 0 1
      - series: refractd_reloads_total{station="north", result="taken"}
        values: 0 1 1 1
    alert_rule_test:
      - {alertname: RefractdReloadRefused, eval_time: 2m}
      - alertname: RefractdReloadRefused
        eval_time: 3m
        exp_alerts:
          - exp_labels: {station: north, severity: warning, result: refused}
            exp_annotations:
              summary: "north: a changed station file was refused"
              action: >-
                Mend what `refractd check` reports, and reload. As it is, the daemon could not
                restart.

  - interval: 1m
    input_series:
      - series: refractd_output_up{station="north", output="serial:///dev/ttyS1"}
        values: 1 0 0 1x5
      - series: refractd_output_dropped_frames_total{station="north", output="serial:///dev/ttyS1"}
        values: 0+10x8
    alert_rule_test:
      - {alertname: RefractdOutputDown, eval_time: 1m}
      - {alertname: RefractdOutputDropping, eval_time: 2m}
      - alertname: RefractdOutputDown
        eval_time: 2m
        exp_alerts:
          - exp_labels: {station: north, severity: critical, output: "serial:///dev/ttyS1"}
            exp_annotations:
              summary: "north: serial:///dev/ttyS1 is down"
              action: "`refractd status` gives the cause. Check the cable, and the computer at its far end."
      - alertname: RefractdOutputDropping
        eval_time: 6m
        exp_alerts:
          - exp_labels: {station: north, severity: warning, output: "serial:///dev/ttyS1"}
            exp_annotations:
              summary: "north: serial:///dev/ttyS1 is too slow, and drops frames"
              action: Raise its baud rate, or limit it to fewer `sensors`.

  - interval: 1m
    input_series:
      - series: refractd_folder_stale{station="north", folder="weather_model"}
        values: 0 1x20
      - series: refractd_folder_stale{station="north", folder="gnss"}
        values: 0x21
    alert_rule_test:
      - {alertname: RefractdFolderStale, eval_time: 10m}
      - alertname: RefractdFolderStale
        eval_time: 17m
        exp_alerts:
          - exp_labels: {station: north, severity: warning, folder: weather_model}
            exp_annotations:
              summary: "north: the weather_model folder has nothing for this time"
              action: Check the job that fills it. The next best source is in use, with a wider sigma.

  - interval: 1m
    input_series:
      - series: up{station="pad-a", pair="pad", job="refractd"}
        values: 1x8
      - series: up{station="pad-b", pair="pad", job="refractd"}
        values: 1 1 0 1 1 0x3
      - series: up{station="north", job="refractd"}
        values: 1x8
    alert_rule_test:
      - {alertname: RefractdSideLost, eval_time: 2m}
      - alertname: RefractdSideLost
        eval_time: 6m
        exp_alerts:
          - exp_labels: {pair: pad, severity: critical}
            exp_annotations:
              summary: "pad: the pair is down to 1 of its sides"
              action: Leave any side that runs alone, and bring the other back before the next pass.

  - interval: 1m
    input_series:
      - series: refractd_samples_total{station="pad-a", pair="pad", sensor="c-band"}
        values: 0x3 0+600x10
      - series: refractd_samples_total{station="pad-b", pair="pad", sensor="c-band"}
        values: 0x3 0+590x4 2360x5
      - series: refractd_samples_total{station="north", sensor="c-band"}
        values: 0x14
    alert_rule_test:
      - {alertname: RefractdSideDeaf, eval_time: 3m}
      - {alertname: RefractdSideDeaf, eval_time: 8m}
      - alertname: RefractdSideDeaf
        eval_time: 12m
        exp_alerts:
          - exp_labels: {station: pad-b, pair: pad, sensor: c-band, severity: critical}
            exp_annotations:
              summary: "pad-b: this side of pad does not get c-band"
              action: Check its cable, its multicast route and the input's `allow` list.

  - interval: 1m
    input_series:
      - series: refractd_originals_total{station="north", group="radar", input="red"}
        values: 0x3 0+500x4 2000x5
      - series: refractd_duplicates_total{station="north", group="radar", input="red"}
        values: 0x3 0+90x4 360x5
      - series: refractd_originals_total{station="north", group="radar", input="blue"}
        values: 0x3 0+100x4 1000+600x5
      - series: refractd_duplicates_total{station="north", group="radar", input="blue"}
        values: 0x3 0+490x4 1960x5
    alert_rule_test:
      - {alertname: RefractdNetworkLost, eval_time: 3m}
      - {alertname: RefractdNetworkLost, eval_time: 8m}
      - alertname: RefractdNetworkLost
        eval_time: 12m
        exp_alerts:
          - exp_labels: {station: north, group: radar, severity: warning}
            exp_annotations:
              summary: "north: radar comes by one network only"
              action: "`refractd status` shows which input is silent. Check that network."
