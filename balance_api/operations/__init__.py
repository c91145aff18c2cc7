"""Running the service: its processes and its health."""
