package org.rethinksql.translator;

/** A language that ReQL can be written in. */
public enum Language {
    /** JavaScript, as the Data Explorer takes it. */
    JS,
    JAVA,
    PYTHON,
    RUBY
}
