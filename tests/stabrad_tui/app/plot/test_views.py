from dataclasses import replace

from stabrad_tui.app.plot.pane import FRONT, LOSS
from tests.stabrad_tui.app.story import answered, story

LISTED = {"method": ("exact", "exhaustive")}
TRUE_FRONT = [(14, 5), (32, 6), (41, 7), (47, 8), (65, 9), (97, 10), (140, 11)]


def plotted(user):
    return sorted({mark.spot[::-1] for mark in FRONT.picture(user.session).figure.marks})


@story
async def test_the_front_opens_round_the_best_rival_and_each_key_changes_the_frame():
    async with answered((200, 50), **LISTED) as user:
        assert plotted(user) == TRUE_FRONT[:4]
        await user.sees("▲ 3 more", "plot")
        await user.press("4", "minus", "minus", "minus")
        assert plotted(user) == TRUE_FRONT
        await user.press("plus", "plus")
        assert plotted(user) == TRUE_FRONT[:1]


@story
async def test_the_cursor_walks_the_true_front_past_the_frame():
    async with answered((200, 50), **LISTED) as user:
        await user.press("4")
        for f1, f2 in (*TRUE_FRONT, TRUE_FRONT[-1]):
            await user.press("right")
            await user.sees(f"(f1 {f1}, f2 {f2})", "plot")
        assert user.session.shown.mark.route.cost == 181


@story
async def test_a_rival_selected_in_results_lights_up_on_the_front_and_on_the_loss():
    async with answered((200, 50), sample="map", rivals=3) as user:
        await user.press("y", "2")
        await user.until(lambda: user.session.shown.topic == "rivals")
        await user.press("down")
        rival = user.session.shown.result.rivals[1]
        await user.sees(f"(f1 {rival.extra_cost}, ", "plot")
        await user.press("v", "v")
        await user.waits()
        marks = LOSS.picture(user.session).figure.marks
        assert [mark.spot[0] for mark in marks if mark.label == "selected"] == [rival.level]


@story
async def test_the_previous_front_stays_behind_until_the_question_changes():
    async with answered((200, 50)) as user:
        before = sorted((p.f2, p.f1) for p in user.session.shown.method("nsga2").front)
        await user.press("P")
        await user.waits()
        await user.sees("run 1", "plot")
        assert FRONT.picture(user.session).figure.strokes[0].spots == before
        await user.press("e")
        await user.waits()
        assert "run " not in user.pane("plot")


@story
async def test_a_search_cut_short_plots_the_rival_that_it_has():
    async with answered((200, 50), method=("exact",)) as user:
        run = user.session.shown
        run.take(replace(run.outcome, result=replace(run.result, exact=False, stopped=True)))
        picture = FRONT.picture(user.session)
        assert [(mark.glyph, mark.spot) for mark in picture.figure.marks] == [("◆", (5, 14))]
