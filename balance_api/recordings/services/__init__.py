"""Every write and rule of this app. The API, the admin, commands and tasks all call these."""
