"""What the columns mean, by flags, presets and our own headings. Any other sign only raises a doubt."""
