# The shipped model. Rebuild it with: python scripts/build_model.py
# The teachers learn from pd98, everyday and the tagged corpus. Together they parse the tagged corpus from its
# gold words and tags, and the first of them, as the student, goes on to learn from those trees too,
# and from the modern sentences.
everyday_repeats: 2
labelling_beam: 8

teacher_seeds: [1, 2]
teacher:
  training: {epochs: 10, extra_words: 300000}

student:
  training: {epochs: 9, extra_words: 460000, batch_words: 3000, seed: 3, weights: int8}

# Each of these trains the last one's word layers over a new character encoder. The first narrows them, for speed.
# The second is short, because segmentation overfits after a few epochs while parsing still gains.
new_encoders:
  narrow:
    model: &shape {usage_counts: true, character_layers: 1, word_hidden: 160, scorer_hidden: 128, beam: 2}
    training: &training
      {epochs: 14, seed: 4, extra_words: 730000, batch_words: 3000, dropout: 0.2, feature_dropout: 0.25, cloze: 0.04, weights: int8}
  last:
    model: *shape
    training: {<<: *training, epochs: 4, seed: 5, cloze: 0.02}

# The reviser comes last. Its teacher reads a pretrained encoder's states, and cuts the sentences of each plain text
# that the model above is least sure of.
plain_characters: {reviews: 250000, definitions: 350000}
reviser:
  encoder: google-bert/bert-base-multilingual-cased
  encoder_layers: 8
  teacher_share: 0.8
  teacher:
    character_size: 192
    character_dropout: 0.1
    string_dropout: 0.04
    training: {epochs: 3, batch_words: 2500, dropout: 0.2}
  student:
    hidden: 160
    character_dropout: 0.1
    string_dropout: 0.04
    training: {epochs: 9, seed: 2, batch_words: 2500, dropout: 0.15}
