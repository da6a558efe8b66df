apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: planyard
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: planyard}
  minReplicas: 2
  maxReplicas: 10
  metrics:
    # A busy worker uses a whole core, so this is the share of busy workers.
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 60}
  behavior:
    scaleDown:
      policies:
        - {type: Pods, value: 1, periodSeconds: 120}
