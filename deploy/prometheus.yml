# Scrapes refractd at the [http] address of config/station.toml. From another machine, the
# station file must listen beyond loopback and name that machine in `allow`.
global:
  evaluation_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  - job_name: refractd
    scrape_interval: 5s # a pass lasts minutes, and a scrape does not disturb the corrections
    static_configs:
      - targets: ["127.0.0.1:9464"]
        labels:
          station: north-pad # the alerts and the dashboard go by this label
          # pair: north # give both sides of a redundant pair this label, and each its own station
