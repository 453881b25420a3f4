"""Phrase trees by projection tables, with traces and function tags, after Luu, Malamud and Xue (2016)."""
