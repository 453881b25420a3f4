model:
  arc_size: 4
  bigram_size: 2
  character_hidden: 2
  character_layers: 1
  character_size: 4
  hash_bits: 8
  parser_layers: 1
  scorer_hidden: 4
  usage_counts: true
  word_hidden: 2
  word_size: 8
training:
  batch_words: 20
  epochs: 3
  precision: float32
