# The parser of Qiu et al. (2014): an averaged perceptron with early update over the templates of their Table 4.
# The paper gives its parser tags. Here a small neural tagger is trained first, and supplies them.
model:
  scorer: linear
  beam: 64
  templates: [table4]
training:
  tagger_epochs: 10
  epochs: 4
  perceptron_sentences: 16
