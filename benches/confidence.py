"""Whether a model is right as often as it says it is: one figure, and a plot."""

from dataclasses import dataclass

GROUPS = 5
# A group with fewer answers says too little to be drawn.
FEWEST_DRAWN = 20
LEFT, TOP, SIDE = 64, 16, 300
COLOURS = ["#1f5fa8", "#c2571a"]


@dataclass
class Answer:
    probability: float
    is_right: bool


def groups(answers: list[Answer], count: int) -> list[tuple[float, float, int]]:
    """For each of so many ranges of probability that has answers: their mean, the share that is right, and their number."""
    found = []
    for number in range(count):
        own = [answer for answer in answers if min(int(answer.probability * count), count - 1) == number]
        if own:
            mean = sum(answer.probability for answer in own) / len(own)
            found.append((mean, sum(answer.is_right for answer in own) / len(own), len(own)))
    return found


def gap(answers: list[Answer]) -> float:
    return sum(abs(mean - right) * size for mean, right, size in groups(answers, GROUPS)) / len(answers)


def across(share: float) -> float:
    return round(LEFT + share * SIDE, 1)


def up(share: float) -> float:
    return round(TOP + (1 - share) * SIDE, 1)


def plot(answers: dict[str, list[Answer]]) -> str:
    """An SVG picture with a line for each named set of answers."""
    parts = ['<rect width="100%" height="100%" fill="white"/>']
    for share in (step / GROUPS for step in range(GROUPS + 1)):
        parts += [
            f'<path d="M{across(0)} {up(share)}h{SIDE}M{across(share)} {up(1)}v{SIDE}" stroke="#ddd"/>',
            f'<text x="{across(share)}" y="{up(0) + 18}" text-anchor="middle">{share:.0%}</text>',
            f'<text x="{LEFT - 6}" y="{up(share) + 4}" text-anchor="end">{share:.0%}</text>',
        ]
    parts += [
        f'<path d="M{across(0)} {up(0)}L{across(1)} {up(1)}" stroke="#888" stroke-dasharray="4"/>',
        f'<text x="{across(0.5)}" y="{up(0) + 40}" text-anchor="middle">Probability of the likeliest site</text>',
        f'<text transform="translate(18 {up(0.5)}) rotate(-90)" text-anchor="middle">How often that site is right</text>',
    ]
    for row, ((name, own), colour) in enumerate(zip(answers.items(), COLOURS, strict=True)):
        points = [
            (across(mean), up(right))
            for mean, right, size in groups(own, 2 * GROUPS)
            if size >= FEWEST_DRAWN and mean > 0
        ]
        line = " ".join(f"{x},{y}" for x, y in points)
        parts.append(f'<polyline points="{line}" fill="none" stroke="{colour}" stroke-width="2"/>')
        parts += [f'<circle cx="{x}" cy="{y}" r="3.5" fill="{colour}"/>' for x, y in points]
        parts.append(f'<text x="{LEFT + 10}" y="{TOP + 22 + 20 * row}" fill="{colour}">{name}</text>')
    size = f'width="{LEFT + SIDE + 24}" height="{TOP + SIDE + 52}"'
    opening = f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="13">'
    return "\n".join([opening, *parts, "</svg>\n"])
