global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  # The alerts and the dashboard rely on this name.
  - job_name: planyard
    static_configs:
      - targets: ["planyard:9464"]
