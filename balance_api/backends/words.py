"""Search a text column that holds words between spaces."""

from typing import Any

from django.db.models.lookups import Contains


class HasWord(Contains):
    """For words of one length, such as ids. On PostgreSQL it can use a GIN index of the words."""

    def as_postgresql(self, compiler: Any, connection: Any) -> tuple[str, list[Any]]:
        column, values = compiler.compile(self.lhs)
        return f"string_to_array({column}, ' ') @> ARRAY[%s]::text[]", [*values, self.rhs]
