import unicodedata

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from rare_events._util.text import decoded
from rare_events._util.yaml_file import MAX_BYTES, MAX_DEPTH, read_yaml

TEXT = "größe: {mean: 1e-4, count: 010}  # µm\nlist:\n  - 1.5E3\n  - -.5\n"
CONTENT = {"größe": {"mean": 1e-4, "count": 10}, "list": [1500.0, -0.5]}


@pytest.fixture
def read(tmp_path):
    def write_and_read(content):
        path = tmp_path / "file.yaml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_yaml(path)

    return write_and_read


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
def test_every_way_of_saving_reads_the_same(read, encoding, line_end):
    assert read(TEXT.replace("\n", line_end).encode(encoding)) == CONTENT


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1e4", 1e4),
        ("+1_000", 1000),
        ("09", 9),
        ("5.", 5.0),
        ("-.inf", float("-inf")),
        ("1:30", "1:30"),
        ("2021-05-01", "2021-05-01"),
        ("'1e4'", "1e4"),
        ("no", False),
        ("~", None),
    ],
)
def test_scalars_mean_what_people_mean(read, text, value):
    (key, found), *_ = read(f"on: {text}").items()
    assert (key, found, type(found)) == ("on", value, type(value))


@pytest.mark.parametrize(
    ("comment", "encoding"),
    [("20 °C … ± 5 µm", "cp1252"), ("нагрузка", "cp1251"), ("荷重の表", "cp932"), ("载荷", "gbk")],
)
def test_a_comment_may_be_in_any_code_page(read, comment, encoding):
    assert read(f"# {comment}\na: 1  # {comment}\nb: 2".encode(encoding)) == {"a": 1, "b": 2}


@pytest.mark.parametrize(
    "letters", [b"\x8e\xc2\x95\\", b"\xc2\x85", b"\xe2\x80\xa8", b"\xef\xbf\xbf"]
)
def test_a_comment_may_spell_a_control_character_by_accident(read, letters):
    assert read(b"a: 1  # " + letters + b"b: 2") == {"a": 1}


@pytest.mark.parametrize(
    ("space", "encoding"),
    [("\xa0", "utf-8"), ("\xa0", "cp1252"), ("\u202f", "utf-16"), (" \u200b", "utf-8")],
)
def test_unusual_spaces_between_values_are_spaces(read, space, encoding):
    text = "a : { b: 1, c: [2, x] } # note\nd: \n  - y \n".replace(" ", space)
    assert read(text.encode(encoding)) == {"a": {"b": 1, "c": [2, "x"]}, "d": ["y"]}


@given(
    st.text("a1 :−σö荷€\xa0\u200b\n", min_size=1), st.sampled_from(["utf-8", "utf-8-sig", "utf-16"])
)
@settings(max_examples=200)
def test_unicode_is_never_taken_for_a_code_page(text, encoding):
    assert decoded(text.encode(encoding)) == text


def test_a_name_may_be_in_the_western_code_page(read):
    assert read("größe: 2 €".encode("cp1252")) == {"größe": "2 €"}


def test_unusual_spaces_within_a_text_are_kept(read):
    assert read("a: 5\xa0mm\nb: 'c:\xa0d'") == {"a": "5\xa0mm", "b": "c:\xa0d"}


def test_accents_read_the_same_however_they_are_stored(read):
    assert read(unicodedata.normalize("NFD", TEXT)) == CONTENT


@settings(max_examples=200)
@given(st.binary(max_size=100) | st.text("ab1 \n\t:-,[]{}&*!|>'\"%@`#?<\\\xa0", max_size=40))
def test_any_bytes_give_content_or_a_message(tmp_path_factory, content):
    path = tmp_path_factory.getbasetemp() / "any.yaml"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    for verbatim in (False, True):
        try:
            read_yaml(path, verbatim=verbatim)
        except ValueError as error:
            assert str(error).startswith(f"{path}: ")


def test_anchors_merge_and_may_be_overridden(read):
    content = read("a: &a {x: 1, y: 2}\nb: &b {<<: *a, y: 3}\nc: {<<: *b, x: 4}")
    assert content == {"a": {"x": 1, "y": 2}, "b": {"x": 1, "y": 3}, "c": {"x": 4, "y": 3}}


def aliases(count, template):
    return "a0: &a0 [1]\n" + "".join(
        f"a{i + 1}: &a{i + 1} {template.replace('*', f'*a{i}')}\n" for i in range(count)
    )


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("a: 1\nb: 2\na: 3", "line 3: the key 'a' is given twice"),
        ("a:\n\tb: 1", "line 2: YAML is indented with spaces"),
        ("a: [1", "line"),
        ("a: 1\n---\nb: 2", "single document"),
        ("a: *missing", "undefined alias"),
        ("a: &a [*a]", "contains itself"),
        ("a: !!python/name:math.pi", "line 1: could not determine a constructor"),
        ("a: !!bool perhaps", "line 1: cannot read this value as bool"),
        ("a: 1\nb: '荷重、表'".encode("cp932"), "line 2: not valid utf-8"),
        ("a: 1".encode("utf-16-le"), "U\\+0000 is not allowed"),
        ("```yaml\na: 1\n```", "line 1: a Markdown code fence"),
        ("Use this:\n\n  ```\n  a: 1\n  ```", "line 3: a Markdown code fence"),
        ("~~~yaml\na: 1\n~~~", "line 1: a Markdown code fence"),
        ("a: 1\n```", "line 2: a Markdown code fence"),
        ('a: 1\nb: "C:\\Users\\g.py"', "line 2: in double quotes a backslash"),
        ('a: "my\\model.py"', "line 1: in double quotes a backslash"),
        ("a: [run, {{load}}]", "line 1: text with a {{placeholder}} needs quotes"),
        ("a:1\nb: 2", "line 1: put a space after the colon"),
        ("a = 1\nb: 2", "line 1: write `key: value`"),
        ("a: 1\nb: \x07", "control character"),
        pytest.param("#" * (MAX_BYTES + 1), "larger than", id="size"),
        pytest.param("- " * 100_000, "nested deeper", id="depth"),
        pytest.param(aliases(MAX_DEPTH, "[*]"), "nested deeper", id="depth by aliases"),
        pytest.param(aliases(20, "[*, *, *, *]"), "aliases included", id="alias bomb"),
    ],
)
def test_a_fault_names_the_file_and_the_cause(read, content, cause):
    with pytest.raises(ValueError, match=rf"file\.yaml: .*{cause}"):
        read(content)


def test_the_deepest_allowed_nesting_is_read(read):
    assert str(read("[" * MAX_DEPTH + "]" * MAX_DEPTH)).count("[") == MAX_DEPTH


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(ValueError, match=r"absent\.yaml: No such file"):
        read_yaml(tmp_path / "absent.yaml")


@given(st.lists(st.floats(allow_nan=False) | st.integers()))
def test_numbers_survive_a_round_trip(tmp_path_factory, numbers):
    path = tmp_path_factory.getbasetemp() / "numbers.yaml"
    path.write_text(yaml.safe_dump(numbers))
    assert read_yaml(path) == numbers
