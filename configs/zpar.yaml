# paper.yaml with the further templates of Zhang and Nivre (2011), which ZPar's own parser uses too.
model:
  scorer: linear
  beam: 64
  templates: [table4, zhang_nivre]
training:
  tagger_epochs: 10
  epochs: 8
  perceptron_sentences: 16
