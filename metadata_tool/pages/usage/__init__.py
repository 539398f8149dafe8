"""A library's clicks: the chart, the most and least used databases, and the download."""
