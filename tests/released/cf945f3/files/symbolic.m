{
{Nc*CF^2,-TR*CF,TR*Nc*CF},
{-TR*CF,Nc*CF^2,TR*Nc*CF},
{TR*Nc*CF,TR*Nc*CF,TR*Nc^2*CF}
}
