# Needs the secrets planyard-tokens and planyard-store: see docs/deployment.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization

resources:
  - deployment.yaml
  - service.yaml
  - autoscaler.yaml
  - disruption-budget.yaml

labels:
  - pairs:
      app.kubernetes.io/name: planyard
    includeSelectors: true

configMapGenerator:
  - name: planyard
    literals:
      # The kubelet probes the pod's address, not loopback.
      - PLANYARD_HEALTH_LISTEN=0.0.0.0:50052
      - PLANYARD_TOKENS=/etc/planyard/tokens/tokens
      # Equal, so that a rollout cuts no solve short. The grace period must follow them.
      - PLANYARD_MAX_TIME_LIMIT=5m
      - PLANYARD_DRAIN_TIME=5m
      # How soon clients find a new replica.
      - PLANYARD_MAX_CONNECTION_AGE=1m
