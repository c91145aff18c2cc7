"""The figures in docs/performance.md. All load goes to loopback and stops by itself."""
