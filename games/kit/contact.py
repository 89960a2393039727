"""Which electrodes need attention, in words that someone fitting a headset can act on."""

from typing import NamedTuple

from games.kit.feed import Feed
from games.kit.theme import CORAL, MIST, SKY, Colour
from neurocore.electrodes import position
from neurocore.reading import SignalState

_GOOD_CONTACT = 0.75
_SETTLES_SECONDS = 3.0
_MOST_NAMED = 3


class Verdict(NamedTuple):
    headline: str
    advice: str
    colour: Colour


def poor_contacts(feed: Feed) -> list[str]:
    channels = feed.status.channels if feed.status else ()
    contact = feed.reading.contact or (0.0,) * len(channels)
    return [name for name, good in zip(channels, contact, strict=True) if good < _GOOD_CONTACT]


def contact_is_known(feed: Feed) -> bool:
    return feed.reading.time > _SETTLES_SECONDS


def judge_contact(feed: Feed) -> Verdict:
    poor = poor_contacts(feed)
    if feed.reading.state is SignalState.LOST:
        return Verdict("No signal", feed.reading.reason, CORAL)
    if feed.status is None:
        return Verdict("Connecting", "The very first start takes a little longer.", MIST)
    if not contact_is_known(feed):
        return Verdict("Checking the sensors", "Sit still for a moment.", MIST)
    if not poor:
        return Verdict("Every sensor is good", "Sit comfortably, with a loose jaw.", SKY)
    if len(poor) == len(feed.status.channels) > 1:
        advice = "Keep still with a loose jaw. If that does not help, refit the reference sensor."
        return Verdict("No sensor is clear", advice, CORAL)
    if len(poor) > _MOST_NAMED:
        advice = "Move hair aside and press each square one gently onto the skin."
        return Verdict(f"Check {len(poor)} sensors", advice, CORAL)
    advice = f"Move hair aside and press {poor[0]}{_place_of(poor[0])} gently onto the skin."
    return Verdict(f"Check {', '.join(poor)}", advice, CORAL)


def _place_of(name: str) -> str:
    if (place := position(name)) is None:
        return ""
    x, y = place
    depth = "front" if y > 0.3 else "back" if y < -0.3 else "side" if abs(x) > 0.5 else "top"
    side = "" if abs(x) < 0.1 else "left " if x < 0 else "right "
    return f", at the {side}{depth} of the head,"
