# mvparse train --treebank ud --data UD_English-EWT --config ud-ewt
# An English word has three times the characters of a Chinese one, so the character encoder is smaller.
model:
  beam: 8
  character_size: 32
  bigram_size: 16
  character_hidden: 96
  character_layers: 1
  word_size: 96
training:
  epochs: 22
  feature_dropout: 0.25
  cloze: 0
