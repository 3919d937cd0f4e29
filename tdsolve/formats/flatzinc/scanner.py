"""The tokeniser of FlatZinc."""

from __future__ import annotations

import re

import cython

from tdsolve.errors import InputError
from tdsolve.model.bounds import MAX_VALUE

if not cython.compiled:
    from tdsolve._native.deadline import Deadline

_NUMBER = re.compile(r"0x[0-9a-fA-F]+|0o[0-7]+|([0-9]+)(\.[0-9]+)?([eE][-+]?[0-9]+)?")
_STRING = re.compile(r'"((?:[^"\\\n]|\\.)*+)"')
_QUOTED_NAME = re.compile(r"'[^'\n]+'")
_TOKEN = re.compile(r"\w{1,40}|.", re.DOTALL)


def _is_word_character(character: str) -> bool:
    if ord(character) < 128:
        is_letter = "a" <= character <= "z" or "A" <= character <= "Z"
        return is_letter or "0" <= character <= "9" or character == "_"
    return character.isalnum()


class FlatZincScanner:
    """A cursor in a text. It passes over white space and comments."""

    def __init__(self, text: str, deadline: Deadline) -> None:
        self._text, self._at, self._end = text, 0, len(text)
        self._deadline = deadline
        self.line = 1

    def error(self, cause: str) -> InputError:
        return InputError(cause, line=self.line)

    def unexpected(self, what: str) -> InputError:
        if self.at_end():
            return self.error(f"expected {what}, but the file ends: it may be cut short")
        found = _TOKEN.match(self._text, self._at)
        assert found
        return self.error(f"expected {what}, not {found[0]!r}")

    def peek(self) -> str:
        """The first character of the next token, or a space at the end of the text."""
        while self._at < self._end:
            character = self._text[self._at]
            if character == "%":
                while self._at < self._end and self._text[self._at] != "\n":
                    self._at += 1
            elif character == "/" and self._follows("*"):
                self._skip_block_comment()
            elif character in " \n\t\r\f\xa0\ufeff\x1a":
                self.line += character == "\n"
                self._at += 1
            else:
                return character
        return " "

    def _follows(self, character: str) -> bool:
        return self._at + 1 < self._end and self._text[self._at + 1] == character

    def _skip_block_comment(self) -> int:
        end = self._text.find("*/", self._at + 2)
        if end < 0:
            raise self.error("a comment is never closed")
        self.line += self._text.count("\n", self._at, end)
        self._at = end + 2
        return 0

    def at_end(self) -> bool:
        return self.peek() == " "

    def take(self, character: str) -> bool:
        """Passes that character, if it is next."""
        if self.peek() != character:
            return False
        self._at += 1
        return True

    def take_twice(self, character: str) -> bool:
        """Passes `::` or `..`, if it is next."""
        if self.peek() != character or not self._follows(character):
            return False
        self._at += 2
        return True

    def expect(self, character: str) -> int:
        if not self.take(character):
            raise self.unexpected(f"'{character}'")
        return 0

    def at_number(self) -> bool:
        first = self.peek()
        return "0" <= first <= "9" or first in "-+"

    def word(self, what: str) -> str:
        """An identifier or a keyword. A quoted identifier keeps its quotes."""
        self._deadline.spend(40)
        if self.peek() == "'" and (quoted := _QUOTED_NAME.match(self._text, self._at)):
            self._at = quoted.end()
            return quoted[0]
        if self.at_number():
            raise self.unexpected(what)
        text, start, end = self._text, self._at, self._at
        while end < self._end and _is_word_character(text[end]):
            end += 1
        if end == start:
            raise self.unexpected(what)
        self._at = end
        return text[start:end]

    def take_word(self, keyword: str) -> bool:
        """Passes that keyword, if it is next."""
        if self.peek() != keyword[0] or not self._text.startswith(keyword, self._at):
            return False
        end = self._at + len(keyword)
        if end < self._end and _is_word_character(self._text[end]):
            return False
        self._at = end
        return True

    def number(self) -> int | float:
        self._deadline.spend(10)
        is_negative = self.take("-")
        if not is_negative:
            self.take("+")
        self.peek()
        start, value = self._at, 0
        while self._at < self._end and value < 100_000_000_000_000_000:
            digit = ord(self._text[self._at]) - 48
            if not 0 <= digit <= 9:
                break
            value = 10 * value + digit
            self._at += 1
        after = self._text[self._at] if self._at < self._end else " "
        if (
            self._at == start
            or _is_word_character(after)
            or (after == "." and not self._follows("."))
        ):
            self._at = start
            return -self._rare_number() if is_negative else self._rare_number()
        return -value if is_negative else value

    def _rare_number(self) -> int | float:
        """One that is long, in another base, or a float."""
        found = _NUMBER.match(self._text, self._at)
        if found is None:
            raise self.unexpected("a number")
        self._at = found.end()
        if found[2] or found[3]:
            return float(found[0])
        if len(found[0]) > 40 or int(found[0], 10 if found[1] else 0) > MAX_VALUE:
            raise self.error(f"the number {found[0]:.40} is outside -2^61..2^61")
        return int(found[0], 10 if found[1] else 0)

    def string(self) -> str:
        """A string literal, without its quotes. Escapes stay as they are."""
        found = _STRING.match(self._text, self._at)
        if found is None:
            raise self.error("a string is never closed")
        self._at = found.end()
        return found[1]

    def skip_item(self) -> int:
        """Moves to the semicolon that ends this item."""
        while self.peek() not in "; ":
            self._at += 1
        return 0
