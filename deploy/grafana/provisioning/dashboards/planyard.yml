apiVersion: 1
providers:
  - name: planyard
    type: file
    options:
      path: /etc/grafana/dashboards
