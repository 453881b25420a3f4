# mvparse train --treebank ud --data UD_Chinese-GSD --config ud-gsd
model:
  beam: 8
training:
  epochs: 20
  batch_words: 1200
  dropout: 0.33
  feature_dropout: 0.25
  cloze: 0.06
