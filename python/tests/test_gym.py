import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env

from clusterfarm.gym import FarmEnv


def megawatts(farm):
    return farm.read("GenPwr").sum() / 1000


@pytest.fixture
def env(case):
    actions = {"yaw": (-20, 20), "power_limit": (500, 5000)}
    with FarmEnv(case, megawatts, actions=actions, starts=[0, 20, 40, 60], duration=30, steps_per_action=2) as made:
        yield made


def test_gymnasiums_own_check_passes(env):
    check_env(env, skip_render_check=True)


def test_a_seed_picks_the_start_and_an_episode_is_truncated_after_its_duration(env):
    starts = [env.reset(seed=seed)[1]["time"] for seed in range(12)]
    assert len(set(starts)) > 1
    assert env.reset(seed=3)[1]["time"] == starts[3]

    truncated = False
    while not truncated:
        observation, reward, terminated, truncated, info = env.step(np.array([[0.25, 0], [1, -1]], dtype=np.float32))
        assert not terminated

    assert info["time"] == pytest.approx(starts[3] + 30, abs=env.farm.dt)
    assert reward == pytest.approx(observation[0].sum() / 1000)
    assert (observation[1, 0], observation[0, 1]) == pytest.approx((5, 500), rel=0.1)
