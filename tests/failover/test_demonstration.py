from tests.support.center import run_cmed


def test_a_drill_finishes_when_the_center_that_it_uses_is_killed():
    shown = run_cmed("cluster", "demo", "--fast")

    assert shown.returncode == 0, shown.stdout[-2000:] + shown.stderr
    assert "Passed" in shown.stdout.partition("NORTH HAS BEEN KILLED")[2]
    assert "2 of 3 are in step. Out of step: north." in shown.stdout
