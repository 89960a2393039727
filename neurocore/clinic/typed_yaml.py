"""YAML that people type: read as they meant it, and changed without touching their words."""

import difflib
import re
import textwrap
from typing import TypeVar

import yaml
from pydantic import BaseModel, ValidationError

from neurocore.errors import NeurocoreError

Model = TypeVar("Model", bound=BaseModel)
_Location = tuple[str | int, ...]
_NOTHING = ("", "~", "null")
_DEEPEST = 20


class TypedYaml:
    """Every value stays text until the model says otherwise, so ``name: No`` is not false."""

    def __init__(self, text: str) -> None:
        # Editors put no-break spaces and tabs where YAML allows only spaces.
        self._text = re.sub(
            r"(?m)^[ \t\xa0]*(?:[\w ]+:[ \t\xa0]+)?|[ \t\xa0]+$",
            lambda blank: blank[0].replace("\xa0", " ").replace("\t", "  "),
            text,
        )
        try:
            root = yaml.compose(self._text, Loader=yaml.BaseLoader)
        except yaml.MarkedYAMLError as error:
            # An unclosed quote or bracket is noticed only at the end: point at where it opened.
            unclosed = error.problem_mark and error.problem_mark.index == len(self._text)
            mark = error.context_mark if unclosed else error.problem_mark
            raise NeurocoreError(
                f"line {mark.line + 1 if mark else 1}: {error.problem}. Write each entry as "
                "'key: value', with quotes around text that holds a colon."
            ) from None
        except (yaml.YAMLError, RecursionError):
            raise NeurocoreError("this is not YAML text. Save it as plain text.") from None
        if not isinstance(root, yaml.MappingNode):
            raise NeurocoreError("line 1: expected entries such as 'name: Ada'.")
        self._root = root
        self._lines: dict[_Location, int] = {}
        self._visited: set[int] = set()
        self.values = self._mapping(root, ())

    def validate(self, model: type[Model]) -> Model:
        try:
            return model.model_validate(self.values)
        except ValidationError as errors:
            # A misspelt key also shows up as a missing one: name the misspelling.
            error = min(errors.errors(), key=lambda error: error["type"] != "extra_forbidden")
        location = tuple(part for part in error["loc"] if part != "[key]")
        key = str(location[-1]) if location else ""
        if error["type"] == "extra_forbidden":
            known = list(model.model_fields) if len(location) == 1 else []
            close = difflib.get_close_matches(key, known, n=1)
            problem = f"{key!r} is not known. " + (
                f"Did you mean {close[0]!r}?" if close else "Remove it, or move it into the notes."
            )
        elif error["type"] == "missing":
            problem = f"{key!r} is missing."
        else:
            problem = (
                f"{key}: {error['msg'].removeprefix('Value error, ')}, got {error['input']!r:.60}."
            )
        while location and location not in self._lines:
            location = location[:-1]
        raise NeurocoreError(f"line {self._lines.get(location, 1)}: {problem}")

    def with_entry(self, key: str, value: object) -> str:
        """Return the text with one top-level entry set. The rest, comments too, stays as typed."""
        if self._root.flow_style:
            return dump({**self.values, key: value})
        entry = textwrap.indent(dump({key: value}), " " * self._root.start_mark.column)
        start = end = self._root.end_mark.index
        for name, node in self._root.value:
            if _key(name) == key:
                start = name.start_mark.index - name.start_mark.column
                end = _end_of(node)
                if self._text[end - 1] != "\n":
                    end = (self._text + "\n").index("\n", end) + 1
        before = self._text[:start]
        return before + ("\n" if before[-1:] not in ("", "\n") else "") + entry + self._text[end:]

    def _mapping(self, node: yaml.MappingNode, location: _Location) -> dict[str, object]:
        values = {}
        for name, value in node.value:
            key, line = _key(name), name.start_mark.line + 1
            if (*location, key) in self._lines:
                raise NeurocoreError(f"line {line}: {key!r} is given twice. Keep one.")
            self._lines[*location, key] = line
            if not (value.value in _NOTHING and value.style is None):
                values[key] = self._value(value, (*location, key))
        return values

    def _value(self, node: yaml.Node, location: _Location) -> object:
        if isinstance(node, yaml.ScalarNode):
            return node.value
        if id(node) in self._visited or len(location) > _DEEPEST:
            line = node.start_mark.line + 1
            raise NeurocoreError(f"line {line}: repeated by an alias, or nested too deeply.")
        self._visited.add(id(node))
        if isinstance(node, yaml.MappingNode):
            return self._mapping(node, location)
        return [self._value(item, (*location, i)) for i, item in enumerate(node.value)]


class _Dumper(yaml.SafeDumper):
    """Lists on one line, and mappings one entry a line."""

    def represent_list(self, data: object) -> yaml.SequenceNode:
        return self.represent_sequence("tag:yaml.org,2002:seq", data, flow_style=True)  # type: ignore[arg-type]


_Dumper.add_representer(list, _Dumper.represent_list)


def dump(values: dict[str, object]) -> str:
    return yaml.dump(values, Dumper=_Dumper, sort_keys=False, allow_unicode=True, width=90)


def _key(node: yaml.Node) -> str:
    text = node.value if isinstance(node, yaml.ScalarNode) else "?"
    return re.sub(r"[\s-]+", "_", text.strip().lower())


def _end_of(node: yaml.Node) -> int:
    """Where a node's own text ends. A block's end mark lies beyond the comments that follow it."""
    if isinstance(node, yaml.CollectionNode) and not node.flow_style:
        last = node.value[-1]
        return _end_of(last[1] if isinstance(node, yaml.MappingNode) else last)
    return int(node.end_mark.index)
