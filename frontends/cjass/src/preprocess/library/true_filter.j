// `DEF_BOOLEXPR_TRUE`: a filter that lets everything through.
library AAcjTrueFilter initializer Create
    boolexpr cj_true_filter = null

    boolean cj_true_condition() { return true }

    private nothing Create() { cj_true_filter = Condition(function cj_true_condition) }
endlibrary
