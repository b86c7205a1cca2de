"""Light markup, notebooks and subtitles come in, and their prose goes out, line for line."""
