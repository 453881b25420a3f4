"""Words, sentences and phrases: plain typed data, and its checks."""
