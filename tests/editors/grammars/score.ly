\version "2.24.0"
%% A scale
{ c' d' e' }
