# paper.yaml with the further templates of Zhang and Nivre (2011), which ZPar's own parser uses too.
# Twice the templates need a larger table, and updating at the worst violation needs fewer epochs.
model:
  scorer: linear
  beam: 64
  templates: [table4, zhang_nivre]
  hash_bits: 22
training:
  tagger_epochs: 10
  epochs: 3
  perceptron_sentences: 16
  perceptron_update: worst
