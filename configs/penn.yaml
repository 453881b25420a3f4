# mvparse train --treebank penn --data DIR --config penn
# An English word has three times the characters of a Chinese one, so the character encoder is smaller.
model:
  character_size: 32
  bigram_size: 16
  character_hidden: 96
  character_layers: 1
  scorer_hidden: 256
training:
  epochs: 4
  batch_words: 2400
  dropout: 0.15
  feature_dropout: 0.25
  cloze: 0
