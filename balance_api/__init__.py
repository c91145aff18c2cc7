"""The Django project: the HTTP API, the admin and the commands."""
