apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: planyard
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: planyard}
