failure-threshold: warning
