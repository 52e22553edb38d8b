// Stands in for the game's file, with only what this project needs.
native I2S takes integer number returns string
