import pytest
import yaml

import neurocore as nc
from neurocore.clinic.players import add_player, list_players, load_player
from neurocore.clinic.profile import read_profile, store_calibration
from neurocore.errors import NeurocoreWarning

TYPED = "# Tuesdays\nName: Zoë\nnotes: likes bats  # really\nGoal: Relaxation\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_typed_profile_loads_however_it_was_saved(tmp_path, encoding):
    file = tmp_path / "typed.yaml"
    file.write_bytes(TYPED.replace("\n", "\r\n").encode(encoding))
    profile = load_player(str(file)).profile
    assert (profile.name, profile.notes, profile.goal) == ("Zoë", "likes bats", "relaxation")


@pytest.mark.parametrize("name", ["No", "007", "null", "Zoë", "李", "../../up", "a: b", "CON"])
def test_any_name_stays_text_and_inside_the_data_folder(home, name):
    player = add_player(name)
    assert player.path.resolve().parents[1] == home / "players"
    assert load_player(name.upper()).profile.name == name


def test_a_name_is_added_once_and_similar_names_stay_apart():
    add_player("Zoë")
    add_player("Zoe")
    with pytest.raises(nc.NeurocoreError, match="already"):
        add_player(" zoë ")
    assert [player.profile.name for player in list_players()] == ["Zoe", "Zoë"]


@pytest.mark.parametrize("text", [TYPED, TYPED.rstrip(), "---\n" + TYPED + "...\n"])
def test_storing_calibrations_keeps_them_whole_and_keeps_what_was_typed(
    tmp_path, calibration, text
):
    file = tmp_path / "typed.yaml"
    file.write_text(text, encoding="utf-8")
    other = calibration.model_copy(update={"kmax": 3})
    store_calibration(file, "stress", calibration)
    file.write_text(file.read_text("utf-8") + "# after\n", encoding="utf-8")
    store_calibration(file, "concentration", calibration)
    store_calibration(file, "stress", other)
    assert read_profile(file).calibrations == {"concentration": calibration, "stress": other}
    assert TYPED in file.read_text("utf-8")
    assert "# after" in file.read_text("utf-8")
    assert yaml.safe_load(file.read_bytes())["version"] == 1


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("name: A\nnots: x\n", "line 2: 'nots' is not known. Did you mean 'notes'"),
        ("name: A\n\ngoal: winning\n", "line 3: goal"),
        ("notes: x\n", "'name' is missing"),
        ("name: A\nName: B\n", "line 2: 'name' is given twice"),
        ("name: A\nnotes: a: b\n", "line 2"),
        ("name: A\nversion: 2\nnew_thing: 1\n", "Update neurocore"),
        ("name: A\nnotes: &a [*a]\n", "alias"),
        ("", "name:"),
    ],
)
def test_a_mistake_is_named(tmp_path, text, named):
    (tmp_path / "typed.yaml").write_text(text)
    with pytest.raises(nc.NeurocoreError, match=named):
        read_profile(tmp_path / "typed.yaml")


def test_a_damaged_profile_does_not_hide_the_others():
    add_player("B")
    add_player("A").path.write_text("[")
    with pytest.warns(NeurocoreWarning, match="profile.yaml"):
        assert [player.profile.name for player in list_players()] == ["B"]
