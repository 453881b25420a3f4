"""From text to analysed sentences, in batches: what stands behind `Parser`."""
