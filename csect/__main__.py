from csect.cli import main

main()
