"""The technical terms, and the methods, in plain words."""

TERMS = {
    "inertia": "How far the table is from no association. The axes divide it among them.",
    "score": "The number that an axis gives a category: its place along that axis.",
    "quality": "How much of what sets a category apart from the average can be seen on this map.",
    "location": "The trend of being higher or lower on the ordered scale, like a mean.",
    "dispersion": "The trend of being at the ends or in the middle of the ordered scale, like a spread.",
    "profile": "A row’s counts as shares of its total, or a column’s.",
    "mass": "A category’s share of all the counts.",
    "contribution": "A category’s part in making an axis.",
    "supplementary": "Shown on the map, but with no say in its axes.",
    "raw": "With several variables, raw shares are always low. Adjusted ones count only what relates them.",
    "covariate": "Something measured on each row or column outside the table, such as a site’s depth.",
    "subset": "The categories that are on the map, while the others still count in the totals.",
    "passive": "An answer that has no say in the axes, though those who gave it stay in the analysis.",
    "Cramér’s V": "The strength of the association, from 0 for none to 1 for complete.",
    "RSOCA": (
        "Restricted singly ordered correspondence analysis: a map of only the trends that you keep,"
        " under your constraints."
    ),
    "CGS": (
        "Carroll, Green and Schaffer’s scaling, in which the distance from a row to a column may be read too."
    ),
    "Z²": (
        "The part of the chi-square that one trend adds to one axis. Above 4 is more than chance "
        "usually gives."
    ),
}
WHEN = {
    "classical": "For any cross-tab: the map that shows the most of it.",
    "monotone": "For a rating scale whose steps should keep their order along axis 1.",
    "polynomial": "To ask who is higher or lower on a scale, and who is more divided.",
    "multiple": "For several questions answered by the same people.",
}
HOW_TO_READ = (
    "The centre is the average. A point far from it differs most from the average.",
    (
        "Each axis is one contrast. Its title says what share of the association it shows; the "
        "first usually shows most."
    ),
    "Points of one kind that lie close together are alike, as far as these two axes go.",
    (
        "A row and a column in the same direction from the centre tend to go together. How near "
        "they are to each other means nothing, except in the CGS scaling."
    ),
    "The line under the map says which distances may be read in the scaling that you chose.",
    "A map can be drawn of pure noise. The first sentence on the right says whether there is more than that.",
)
