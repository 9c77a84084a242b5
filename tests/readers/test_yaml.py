import pytest
from saving import SAVED

import paretopress as pp
from paretopress.readers.yaml_file import YamlFile


@pytest.fixture
def saved(tmp_path):
    def save(content):
        (tmp_path / "file").write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / "file"

    return save


@pytest.mark.parametrize("way", SAVED)
def test_yaml_reads_the_same_however_it_is_saved(way, saved):
    text = "título: Rendón\n\nF: 0,5\nrate: 1e-3\nsizes: [1,2]\n"
    assert YamlFile(saved(SAVED[way](text))).data == {
        "título": "Rendón",
        "F": 0.5,
        "rate": 0.001,
        "sizes": [1, 2],
    }


BOMB = "a0: &a0 [1, 1]\n" + "".join(
    f"a{i + 1}: &a{i + 1} [{', '.join([f'*a{i}'] * 9)}]\n" for i in range(12)
)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("a: 1\nb: 2\na: 3\n", "line 3: a: this key is given twice"),
        ("a:\n\t- 1\n", "line 2: YAML allows no tabs"),
        ("My study\na: 1\n", "if it is a title, put # before it"),
        ("a: " + "[" * 3000 + "]" * 3000, "nested deeper"),
        ("a: &a [*a]\n", "nested deeper"),
        (BOMB, "expands to more than"),
        ("#" * (2 << 20), "larger than the limit of 1 MB"),
        ("a: !!python/object/apply:os.getcwd []\n", "line 1"),
    ],
    ids=lambda value: value[:20],
)
def test_broken_or_huge_yaml_is_refused(content, message, saved):
    with pytest.raises(pp.InputError, match=message):
        YamlFile(saved(content))
