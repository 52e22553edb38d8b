func first( uint a ]    // error: syntax
{
   uint b = , c         // error: syntax expression
   a = b + c + typo     // error: unknown-name `typo`
}
func second
{
   if 1 {               // error: syntax never closed
      first( 1 )
}
func third : second()   // second -> line 6
}                       // error: syntax no matching
