# For a GPU: a pretrained encoder in place of the character BiLSTMs. It needs: pip install '.[pretrained]'
# The settings follow common practice and have not been tuned.
model:
  pretrained: hfl/chinese-electra-180g-base-discriminator  # a Hugging Face name, or a local folder
  beam: 8
  word_hidden: 400
  scorer_hidden: 512
  arc_size: 256
training:
  epochs: 40
  batch_words: 5000
  precision: auto  # bfloat16 wherever the hardware has it
  learning_rate: 0.002
  matrix_rate: 0.002
  pretrained_rate: 0.00005
  dropout: 0.3
  cloze: 0
