from neurocore.cli import main

main()
