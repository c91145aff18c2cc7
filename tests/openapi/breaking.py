"""Find the changes to a schema that would break a client written against the old one.

Whatever the client could send must still be accepted, and whatever it may now be sent must be
something that it could be sent before, apart from new keys.
"""

import math

from tests.openapi.schemas import operations

LOWER_LIMITS = ("minimum", "minLength", "minItems")
UPPER_LIMITS = ("maximum", "maxLength", "maxItems")
# No rule below reasons about these, so any change to one counts.
OPAQUE = ("oneOf", "anyOf", "allOf", "not", "exclusiveMinimum", "exclusiveMaximum", "multipleOf")


def breaking_changes(old, new):
    return list(_Comparison(old, new).of_operations())


class _Comparison:
    def __init__(self, old, new):
        self.old, self.new = old, new

    def of_operations(self):
        current = operations(self.new)
        for where, old in operations(self.old).items():
            if (new := current.get(where)) is None:
                yield f"{where} is gone"
                continue
            for key in ("operationId", "tags", "security"):
                if old.get(key) != new.get(key):
                    yield f"{where} has another {key}"
            yield from self.of_values(where, _parameters(old), _parameters(new), is_sent=True)
            yield from self.of_requests(
                where, old.get("requestBody", {}), new.get("requestBody", {})
            )
            yield from self.of_responses(where, old["responses"], new["responses"])

    def of_requests(self, where, old, new):
        if new.get("required") and not old.get("required"):
            yield f"{where} now needs a body"
        yield from self.of_contents(f"{where} request", old, new, is_sent=True)

    def of_responses(self, where, old, new):
        for status in sorted(new.keys() - old.keys()):
            if status.startswith("2"):
                yield f"{where} may now answer {status}"
        for status, response in old.items():
            if status in new:
                yield from self.of_contents(
                    f"{where} {status}", response, new[status], is_sent=False
                )
            else:
                yield f"{where} no longer answers {status}"

    def of_contents(self, where, old, new, *, is_sent):
        for media_type, media in old.get("content", {}).items():
            if current := new.get("content", {}).get(media_type):
                yield from self.of_values(
                    where, media["schema"], current["schema"], is_sent=is_sent
                )
            else:
                yield f"{where} is no longer {media_type}"

    def of_values(self, where, old, new, *, is_sent):
        old, new = _resolved(old, self.old), _resolved(new, self.new)
        narrow, wide = (old, new) if is_sent else (new, old)
        for key in _not_contained(narrow, wide):
            yield f"{where} has another {key}"
        if is_sent and old.get("default", new.get("default")) != new.get("default"):
            yield f"{where} has another default"
        for name in sorted(set(wide.get("required", ())) - set(narrow.get("required", ()))):
            yield f"{where} {name} is {'now required' if is_sent else 'no longer always there'}"
        for name, inner in _children(old).items():
            if (current := _children(new).get(name)) is None:
                yield f"{where} {name} is gone"
            else:
                yield from self.of_values(f"{where} {name}", inner, current, is_sent=is_sent)


def _not_contained(narrow, wide):
    """The keywords by which `narrow` allows a value that `wide` does not."""
    for key in ("type", "format", "pattern"):
        if key in wide and narrow.get(key) != wide[key]:
            yield key
    yield from (key for key in OPAQUE if narrow.get(key) != wide.get(key))
    if narrow.get("nullable") and not wide.get("nullable"):
        yield "nullable"
    if "enum" in wide and not ("enum" in narrow and set(narrow["enum"]) <= set(wide["enum"])):
        yield "enum"
    yield from (
        key for key in LOWER_LIMITS if narrow.get(key, -math.inf) < wide.get(key, -math.inf)
    )
    yield from (key for key in UPPER_LIMITS if narrow.get(key, math.inf) > wide.get(key, math.inf))


def _parameters(operation):
    """An operation's parameters, as if they were the properties of one object."""
    named = {f"{one['in']} {one['name']}": one for one in operation.get("parameters", ())}
    return {
        "properties": {name: one["schema"] for name, one in named.items()},
        "required": [name for name, one in named.items() if one.get("required")],
    }


def _children(schema):
    nested = {key: schema.get(key) for key in ("items", "additionalProperties")}
    nested = {f"({key})": inner for key, inner in nested.items() if isinstance(inner, dict)}
    return schema.get("properties", {}) | nested


def _resolved(schema, document):
    if "$ref" in schema:
        return document["components"]["schemas"][schema["$ref"].rpartition("/")[2]]
    if len(schema.get("allOf", ())) == 1:
        own = {key: value for key, value in schema.items() if key != "allOf"}
        return _resolved(schema["allOf"][0], document) | own
    return schema
