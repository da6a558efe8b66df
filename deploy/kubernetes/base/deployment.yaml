apiVersion: apps/v1
kind: Deployment
metadata:
  name: planyard
spec:
  # No `replicas`: each apply would undo the autoscaler's choice.
  strategy:
    rollingUpdate: {maxUnavailable: 0, maxSurge: 1}
  template:
    spec:
      # The pause before stopping, the drain time, and a little for the exit.
      terminationGracePeriodSeconds: 330
      automountServiceAccountToken: false
      # The links would be variables named PLANYARD_*, like the server's settings.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app.kubernetes.io/name: planyard}
      containers:
        - name: planyard
          image: planyard:0.1.0
          envFrom:
            - configMapRef: {name: planyard}
          env:
            - name: PLANYARD_STORE
              valueFrom:
                secretKeyRef: {name: planyard-store, key: url}
            - name: PGPASSWORD
              valueFrom:
                secretKeyRef: {name: planyard-store, key: password}
          ports:
            - {name: grpc, containerPort: 50051}
            - {name: health, containerPort: 50052}
            - {name: metrics, containerPort: 9464}
          # The server takes its workers and its memory budget from the limits.
          resources:
            requests: {cpu: "2", memory: 4Gi}
            limits: {cpu: "2", memory: 4Gi}
          startupProbe:
            grpc: {port: 50052}
            periodSeconds: 2
            timeoutSeconds: 2
            failureThreshold: 30
          readinessProbe:
            grpc: {port: 50052}
            periodSeconds: 5
            timeoutSeconds: 3
          livenessProbe:
            grpc: {port: 50052}
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 6
          lifecycle:
            # Keeps serving while the pod's address leaves DNS.
            preStop:
              exec:
                command: [sleep, "10"]
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            # A folder, since a file mounted with subPath never sees new tokens.
            - {name: tokens, mountPath: /etc/planyard/tokens, readOnly: true}
      volumes:
        - name: tokens
          secret: {secretName: planyard-tokens, defaultMode: 0440}
