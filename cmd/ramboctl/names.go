package main

import "github.com/rambo/rambo/internal/escape"

func appendName(dst []byte, name string) []byte { return escape.Name(dst, name) }
func appendEscaped(dst, text []byte) []byte     { return escape.Text(dst, text) }
