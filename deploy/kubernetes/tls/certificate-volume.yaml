apiVersion: apps/v1
kind: Deployment
metadata:
  name: planyard
spec:
  template:
    spec:
      containers:
        - name: planyard
          volumeMounts:
            - {name: tls, mountPath: /etc/planyard/tls, readOnly: true}
      volumes:
        - name: tls
          secret: {secretName: planyard-tls, defaultMode: 0440}
