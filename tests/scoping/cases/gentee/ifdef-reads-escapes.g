// A string means the same to `ifdef` as to a run.
define { TAB = "\t" }
func main<main>
{
   ifdef "a\l\$TAB" == "a\r\n\009" { print( "same" ) }   // prints: same
   else { print( "different" ) }
}
