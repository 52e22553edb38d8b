// What the format `%b` shows.
library AAcjBooleanText
    string cj_sprintf_boolean(boolean value) {
        if value { return "true" }
        return "false"
    }
endlibrary
