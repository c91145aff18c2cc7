"""The table of tasks. A task's code is imported only when it is asked for."""

from pkgutil import resolve_name

from scoring.learning.task import Task

_TASK_PATHS = {
    "standing": "scoring.standing.task:TASK",
    "standing_set": "scoring.standing.sets.task:TASK",
    "y_balance": "scoring.ybalance.task:TASK",
    "walking": "scoring.walking.task:TASK",
}
TASK_NAMES = tuple(_TASK_PATHS)


def get_task(name: str) -> Task:
    if name not in _TASK_PATHS:
        raise LookupError(f"There is no task {name!r}. Choose from {', '.join(TASK_NAMES)}.")
    task: Task = resolve_name(_TASK_PATHS[name])
    return task
