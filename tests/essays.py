"""Texts written for the tests of detection: honest answers, thorough rewrites and a summary."""

import random

from prose import own_words


def edited(text, seed, every):
    """The text with about one word in `every` replaced by a made-up one."""
    rng = random.Random(seed)
    words = [
        own_words(rng.random(), 1)[4:-1] if rng.randrange(every) == 0 else w for w in text.split()
    ]
    return " ".join(words)


# Answers to "Describe the water cycle". The question dictates their terms and their order.
ANSWERS = [
    (
        "The sun heats the water in oceans and lakes, and it evaporates into water vapour. The "
        "vapour rises, cools and condenses into tiny droplets that form clouds. When the droplets "
        "get too heavy they fall as rain or snow. Rivers carry the water back to the sea, and the "
        "cycle starts again."
    ),
    (
        "First, heat from the sun makes sea water evaporate. As the warm air rises it cools down, "
        "so the vapour condenses and clouds are formed. The droplets join together until they are "
        "heavy enough to fall as rain. This runs into rivers and flows back to the ocean."
    ),
    (
        "Water evaporates from the ocean when the sun warms it. High up the air is colder, which "
        "makes the water vapour condense into clouds. Clouds release precipitation such as rain, "
        "hail or snow. Some soaks into the ground, and the rest returns to the ocean in streams "
        "and rivers."
    ),
    (
        "It begins with evaporation, where the sun turns liquid water into a gas. Next comes "
        "condensation: the gas cools and becomes droplets in a cloud. Then there is precipitation, "
        "meaning rain or snow falls on the land. Finally the water collects in rivers, lakes and "
        "seas, ready to start again."
    ),
    (
        "Rain comes from the sea. Sunshine warms the surface and some water rises as invisible "
        "vapour. In the cold sky this condenses on specks of dust, forming clouds, which the wind "
        "blows over the land. The drops grow bigger and heavier and fall. Gravity takes them "
        "downhill to the sea again."
    ),
    (
        "Energy from the sun causes water in lakes, rivers and oceans to evaporate. Plants give "
        "off vapour too. This vapour rises into the atmosphere, where it cools and forms clouds of "
        "tiny water droplets. Once a cloud is heavy, rain falls to the ground and drains back into "
        "the oceans."
    ),
    (
        "When the sun shines on the ocean, the water heats up and turns into vapour. It goes up "
        "into the sky and gets cold, then turns back into little droplets, making clouds. If the "
        "clouds get too full it rains or snows. The rain flows down rivers to the ocean and the "
        "cycle repeats."
    ),
    (
        "The water cycle is powered by the sun, which evaporates water from the seas. Rising "
        "vapour cools and condenses to make clouds. Droplets in the clouds merge, become heavy, "
        "and fall back to earth as rain, sleet or snow. Rivers and groundwater then return it to "
        "the seas."
    ),
    (
        "Puddles, lakes and seas all lose water to the air when they are heated by the sun. That "
        "is evaporation. Higher up, cooling makes it condense, and we see clouds. Later it falls "
        "as precipitation. It ends up in rivers or underground, and sooner or later the whole "
        "cycle happens again."
    ),
    (
        "Oceans are warmed by the sun, so water evaporates and rises as vapour. Because it is "
        "cooler up there, the vapour condenses into small droplets, and these make clouds. Heavy "
        "droplets fall down as rain, or as snow in winter. The water runs along rivers into the "
        "sea, where it evaporates again."
    ),
    (
        "Liquid water becomes vapour if the sun heats it enough. Warm air carries the vapour "
        "upwards until it cools and condensation happens. Millions of droplets form a cloud. They "
        "bump into each other, get heavier, and come down as rain. Streams collect the rain and "
        "bring it back to lakes and oceans."
    ),
    (
        "The sun warms seas and rivers, and the water changes to a gas called water vapour. This "
        "rises and is cooled, condensing to form clouds. When clouds cannot hold any more water, "
        "it falls as rain, snow or hail. It is carried by rivers to the sea so the process can "
        "begin again."
    ),
]

# Paragraphs of lighthouses.txt, retold sentence by sentence in other words.
FIRES_RETOLD = (
    "Ships were first guided by fires on capes. These showed ports more than dangers, and could "
    "not be trusted, being doused by rain, veiled by smoke and all alike from offshore. A tower "
    "was useful, because a low flame soon sinks behind the earth's curve."
)
REEF_RETOLD = (
    "A reef posed greater difficulties than a cliff. Work was possible only when the tide was out "
    "and the sea quiet, and one gale might undo months of effort. Surviving towers resemble an "
    "oak, wide at the base and narrower higher up, their granite pieces interlocking. The cement "
    "between the layers could set even under water."
)
LAMPS_RETOLD = (
    "The lamp itself was weak for hundreds of years. A candle or wick throws its rays everywhere, "
    "so sky and floor got the greater part. Shiny mirrors saved a little, until sea air dulled "
    "them and endless rubbing bent them."
)
LENS_RETOLD = (
    "Ringed glass lenses transformed matters in the 1820s. One cast in a solid piece would weigh "
    "too much and swallow the light. Retaining just the curvature gave a slim sheet able to "
    "concentrate one lamp into a level beam. Crews were alerted twenty miles out, well clear of "
    "the rocks."
)
FLASHES_RETOLD = (
    "Growing numbers of lights had to be distinguishable. Charts therefore recorded a unique "
    "flashing rhythm for every station. A descending weight powered the clockwork which rotated "
    "the lens to create it. Resting in mercury, even the biggest turned at the touch of a finger."
)
KEEPERS_RETOLD = (
    "The staff looked after wicks and machinery and noted the weather regularly. Electric power "
    "slowly put them out of work, leaving almost all towers deserted by 2000. Yet satellites have "
    "not ended the service. Instruments may break or be misunderstood, and seeing a beam is still "
    "the easiest way for a crew to confirm a position."
)
# A second retelling of the paragraph on flashes, which keeps a few more of its words.
PATTERNS_RETOLD = (
    "With more and more lights, sailors had to know which was which. So every station flashed in a "
    "pattern of its own, which the charts recorded. Clockwork, powered by a falling weight inside "
    "the tower, rotated the lens to produce it. A finger could push even the biggest, because they "
    "rested in mercury."
)

# Paragraphs of honeybees.txt and tides.txt, retold in the same way.
JOBS_RETOLD = (
    "As a worker gets older her duties change. At first she cleans out cells, and after that she "
    "nourishes larvae using head glands. Next come making wax, storing pollen and guarding the "
    "door. Foraging is left to her final few weeks, which means that the riskiest work is done by "
    "those whom the colony will miss least."
)
BAYS_RETOLD = (
    "On a planet with nothing but deep ocean, tides would stay well under a metre. It is the "
    "obstructing land that makes them what they are. Water swings to and fro in each bay at its "
    "own rhythm, and if the moon keeps the same time, the tide becomes huge. Fundy sees sixteen "
    "metres; the Mediterranean sees almost nothing."
)
GAUGES_RETOLD = (
    "Forecasts depend on long observation. Twelve months of data from a harbour are split into "
    "many simple waves, one for each astronomical cycle, and their total gives the height on any "
    "later date. This was formerly calculated by brass machinery. Only the weather is "
    "unpredictable, since low pressure and a gale may raise the water above the forecast."
)

LIGHTS_SUMMARY = (
    "Early lights were unreliable bonfires on headlands. Towers on a reef were shaped like an oak, "
    "with dovetailed granite blocks. Candles and oil lamps stayed feeble, and metal reflectors "
    "tarnished, until a lens of concentric glass rings gathered the glow into a narrow beam. Each "
    "station had a pattern of flashes, made by clockwork. Electricity made keepers unnecessary, "
    "but satellite navigation can fail."
)
