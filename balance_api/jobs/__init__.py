"""The job ledger: the database says what work is owed, and Celery carries it out."""
